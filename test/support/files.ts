export const PIECE = 256 * 1024
/** One teal pixel. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGNgaGgAAAGEAQFWjyAjAAAAAElFTkSuQmCC',
  'base64',
)
export const PDF = Buffer.from('%PDF-1.4\n%%EOF\n')

/** A picture that is padded to `size` bytes, with no two pieces alike. */
export const pngOf = (size: number) => Buffer.concat([PNG, Buffer.alloc(size - PNG.length, '\xff\0padding', 'latin1')])

export async function putPiece(user, fileId, index, bytes) {
  const response = await user.request('PUT', `/api/ai/files/${fileId}/pieces/${index}`, undefined, { body: bytes })
  return { status: response.status, ...(await response.json()) }
}

/** Uploads as one of `startServer`'s users. Gives the last answer: `{attachment}`, or the refusal. */
export async function upload(user, filename, content) {
  const bytes = Buffer.from(content)
  let answer = await user.json('POST', '/api/ai/files', { filename, size: bytes.length })
  const { fileId } = answer
  for (let at = 0; at < bytes.length && answer.status === 200; at += PIECE) {
    answer = await putPiece(user, fileId, at / PIECE, bytes.subarray(at, at + PIECE))
  }
  return answer
}
