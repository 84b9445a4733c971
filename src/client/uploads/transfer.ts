import { ChatError, refusal } from '../../schema/errors.js'
import { type Attachment, type AttachmentLimits, FILES_PATH, formatBytes, PIECE_BYTES } from '../../schema/files.js'
import type { Api } from '../requests/api.js'
import { forgetFile, loadLimits, pathOf } from './files.js'
import type { Transfer, Upload } from './uploads.js'

/**
 * Uploads a file, or the rest of it. It goes in pieces: `fetch` tells nothing of a request's progress, and so a proxy's
 * limit on bodies is no obstacle. `others` are the draft's files that it must fit beside.
 */
export async function uploadFile(
  api: Api,
  file: File,
  others: readonly Upload[],
  transfer: Transfer,
  onProgress: (share: number) => void,
): Promise<Attachment> {
  const { signal } = transfer.cancel
  checkRoom(await loadLimits(api), file, others)
  signal.throwIfAborted()
  const fileId = transfer.fileId ?? (await startUpload(api, file, signal))
  transfer.fileId = fileId
  try {
    for (;;) {
      const bytes = await readPiece(file, transfer.pieces)
      const path = `${pathOf(fileId)}/pieces/${transfer.pieces}`
      const { attachment } = await api.json<{ attachment: Attachment | null }>(path, { method: 'PUT', bytes, signal })
      if (attachment) return attachment
      onProgress((++transfer.pieces * PIECE_BYTES) / file.size)
    }
  } catch (error) {
    // The server has let go of the file, so another try starts anew.
    if (error instanceof ChatError && [404, 413, 415].includes(error.status)) {
      Object.assign(transfer, { fileId: undefined, pieces: 0 })
    }
    throw error
  }
}

/** JSON has made null of a limit that was lifted. */
function checkRoom(limits: AttachmentLimits | null, file: File, others: readonly Upload[]): void {
  if (!limits) throw refusal('forbidden', 'This server takes no attachments.')
  const { fileBytes, messageFiles, messageBytes } = limits
  const isOver = (amount: number, limit: number | null): boolean => limit !== null && amount > limit
  if (isOver(file.size, fileBytes)) throw refusal('file_too_large', `The file is over ${formatBytes(fileBytes)}.`)
  const sizes = others.map(({ size }) => size).filter((size) => !isOver(size, fileBytes))
  if (isOver(sizes.length + 1, messageFiles)) {
    throw new ChatError(`A message takes at most ${messageFiles} files.`, 'message_full')
  }
  if (
    isOver(
      sizes.reduce((sum, size) => sum + size, file.size),
      messageBytes,
    )
  ) {
    throw new ChatError(`The files of a message may take ${formatBytes(messageBytes)} together.`, 'message_full')
  }
}

/** The request itself is not cancelled: its answer names the room that must be given back. */
async function startUpload(api: Api, { name: filename, size }: File, signal: AbortSignal): Promise<string> {
  const { fileId } = await api.json<{ fileId: string }>(FILES_PATH, { method: 'POST', body: { filename, size } })
  if (signal.aborted) forgetFile(api, fileId)
  signal.throwIfAborted()
  return fileId
}

async function readPiece(file: File, index: number): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await bufferOf(file.slice(index * PIECE_BYTES, (index + 1) * PIECE_BYTES)))
  } catch {
    throw new ChatError('The file could not be read. It may be a folder, or have changed.', 'file_unreadable')
  }
}

/** jsdom's blobs have no `arrayBuffer`, and apps test in it. */
function bufferOf(blob: Blob): Promise<ArrayBuffer> {
  if (typeof blob.arrayBuffer === 'function') return blob.arrayBuffer()
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result as ArrayBuffer)
    reader.onerror = reject
    reader.readAsArrayBuffer(blob)
  })
}
