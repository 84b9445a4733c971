import { type ChatError, refusal } from '../../schema/errors.js'
import { type Attachment, FILES_PATH } from '../../schema/files.js'
import type { DataRecord } from '../../schema/records.js'
import type { StoreReader } from '../../store/store.js'

export const FILES = '_ai-files'

/** What is known of a file. Its bytes are in records of their own. */
export interface StoredFile extends Omit<Attachment, 'type' | 'url'> {
  userId: string
  /** A `deleted` file is gone for all readers, and waits for its bytes to be swept. */
  state: 'uploading' | 'unsent' | 'sent' | 'deleted'
  /** How many pieces have arrived. */
  pieces: number
  chatId?: string
}

export function fileOf({ data }: DataRecord): StoredFile {
  return data as unknown as StoredFile
}

/** The file, or null if there is none or it is another user's. */
export async function getFile(store: StoreReader, fileId: string, userId: string): Promise<StoredFile | null> {
  const record = await store.get(FILES, fileId)
  return record?.data.userId === userId && record.data.state !== 'deleted' ? fileOf(record) : null
}

/** As `getFile`, for a file whose upload is complete. */
export async function getWholeFile(store: StoreReader, fileId: string, userId: string): Promise<StoredFile | null> {
  const file = await getFile(store, fileId, userId)
  return file?.state === 'uploading' ? null : file
}

export function fileNotFound(): ChatError {
  return refusal('not_found', 'There is no such file.')
}

export function attachmentOf({ fileId, filename, mediaType, size, encoding, guessed }: StoredFile): Attachment {
  const url = `${FILES_PATH}/${fileId}`
  return { type: 'file', url, mediaType, fileId, filename, size, ...(encoding && { encoding, guessed }) }
}
