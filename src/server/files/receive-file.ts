import { refusal } from '../../schema/errors.js'
import { type AttachmentLimits, formatBytes, PIECE_BYTES, TEXT_TYPE } from '../../schema/files.js'
import { newId } from '../../schema/ids.js'
import type { Store } from '../../store/store.js'
import { detectEncoding } from './detect-encoding.js'
import { readPieces, writePiece } from './pieces.js'
import { reserveSpace } from './quota.js'
import { removeFile } from './remove-files.js'
import { sniffType } from './sniff-type.js'
import { FILES, fileNotFound, getFile, type StoredFile } from './stored-file.js'

const MAX_NAME_LENGTH = 200

/** Makes room for a file. What is too large is refused here, before any of it is sent. */
export async function startUpload(
  store: Store,
  limits: AttachmentLimits,
  { userId, filename, size }: Pick<StoredFile, 'userId' | 'filename' | 'size'>,
): Promise<string> {
  const most = Math.min(limits.fileBytes, limits.messageBytes)
  if (size === 0) throw refusal('unsupported_file', 'The file is empty.')
  if (size > most) throw refusal('file_too_large', `The file is over ${formatBytes(most)}.`)
  const fileId = newId()
  const file: StoredFile = {
    fileId,
    userId,
    filename: cleanName(filename),
    size,
    mediaType: '',
    state: 'uploading',
    pieces: 0,
  }
  await store.transaction(async (tx) => {
    await reserveSpace(tx, file, limits.userBytes)
    await tx.insert(FILES, { recordId: fileId, createdBy: userId, data: { ...file } })
  })
  return fileId
}

/** Stores the file's next piece, and gives the file as it is then. A piece that is already there changes nothing. */
export async function receivePiece(
  store: Store,
  limits: AttachmentLimits,
  file: StoredFile,
  index: number,
  bytes: Uint8Array,
): Promise<StoredFile> {
  if (index < file.pieces) return file
  if (index > file.pieces) throw refusal('conflict', `The next piece of this file is number ${file.pieces}.`)
  const expected = Math.min(PIECE_BYTES, file.size - index * PIECE_BYTES)
  if (bytes.length !== expected)
    throw refusal('invalid_request', `This piece must have ${expected} bytes, not ${bytes.length}.`)

  const mediaType = index === 0 ? await checkType(store, limits, file, bytes) : file.mediaType
  const isLast = (index + 1) * PIECE_BYTES >= file.size
  const patch: Partial<StoredFile> = { mediaType, pieces: index + 1, state: isLast ? 'unsent' : 'uploading' }
  if (isLast && mediaType === TEXT_TYPE) {
    const whole = await readPieces(store, file)
    whole.set(bytes, index * PIECE_BYTES)
    Object.assign(patch, await detectEncoding(whole))
  }
  return store.transaction(async (tx) => {
    const current = await getFile(tx, file.fileId, file.userId)
    if (!current) throw fileNotFound()
    if (current.pieces > index) return current
    await writePiece(tx, current, index, bytes)
    await tx.update(FILES, file.fileId, patch)
    return { ...current, ...patch }
  })
}

/** A file that is refused for its type gives its room back at once. */
async function checkType(store: Store, limits: AttachmentLimits, file: StoredFile, start: Uint8Array): Promise<string> {
  try {
    const mediaType = sniffType(start)
    if (mediaType !== TEXT_TYPE || file.size <= limits.textBytes) return mediaType
    throw refusal('file_too_large', `A text file may take ${formatBytes(limits.textBytes)}.`)
  } catch (error) {
    await store.transaction(async (tx) => {
      const current = await getFile(tx, file.fileId, file.userId)
      if (current?.pieces === 0) await removeFile(tx, current)
    })
    throw error
  }
}

/** One line with no folder, and none of the marks that turn `gpj.exe` round. A long name keeps its ending. */
function cleanName(name: string): string {
  const visible = name.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu, '')
  const letters = Array.from(visible.split(/[/\\]/).at(-1)?.trim() || 'file')
  if (letters.length > MAX_NAME_LENGTH) letters.splice(MAX_NAME_LENGTH - 21, letters.length - MAX_NAME_LENGTH + 1, '…')
  return letters.join('')
}
