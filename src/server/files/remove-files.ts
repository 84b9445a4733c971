import type { Store, Transaction } from '../../store/store.js'
import { DEFAULT_ATTACHMENT_LIMITS, type FileSettings } from './file-settings.js'
import { removePiece } from './pieces.js'
import { releaseSpace } from './quota.js'
import { FILES, fileOf, type StoredFile } from './stored-file.js'

/** How long an upload may pause. */
const ABANDONED_MS = 3_600_000
/** These keep a sweep short, as the upkeep that runs it also renews leases. */
const FILES_PER_SWEEP = 20
const PIECES_PER_SWEEP = 40

/** Ends all access to a file that `tx` has read. Its bytes go with the sweeps: a transaction holds all that it removes. */
export async function removeFile(tx: Transaction, file: StoredFile): Promise<void> {
  await tx.update(FILES, file.fileId, { state: 'deleted', chatId: undefined, filename: '' })
  await releaseSpace(tx, file)
}

export async function removeFilesOfChat(tx: Transaction, chatId: string): Promise<void> {
  for (const { recordId } of await tx.list(FILES, { where: { chatId } })) {
    const record = await tx.get(FILES, recordId)
    if (record?.data.chatId === chatId) await removeFile(tx, fileOf(record))
  }
}

/** Removes abandoned uploads, files that were never sent, and the bytes of removed files. */
export async function sweepFiles({ store, attachments }: FileSettings): Promise<void> {
  const { unsentMs } = attachments || DEFAULT_ATTACHMENT_LIMITS
  await expire(store, 'uploading', ABANDONED_MS)
  await expire(store, 'unsent', unsentMs)
  let left = PIECES_PER_SWEEP
  for (const record of await store.list(FILES, { where: { state: 'deleted' }, limit: FILES_PER_SWEEP })) {
    while (left-- > 0 && (await store.transaction((tx) => eraseLastPiece(tx, record.recordId))));
  }
}

async function expire(store: Store, state: StoredFile['state'], afterMs: number): Promise<void> {
  for (const { recordId, updatedAt } of await store.list(FILES, { where: { state }, limit: FILES_PER_SWEEP })) {
    if (Date.now() - Date.parse(updatedAt) < afterMs) continue
    await store.transaction(async (tx) => {
      const record = await tx.get(FILES, recordId)
      if (record?.updatedAt === updatedAt) await removeFile(tx, fileOf(record))
    })
  }
}

/** Tells whether more is left of the file. */
async function eraseLastPiece(tx: Transaction, fileId: string): Promise<boolean> {
  const record = await tx.get(FILES, fileId)
  const pieces = record ? fileOf(record).pieces - 1 : -1
  if (pieces >= 0) await removePiece(tx, fileId, pieces)
  if (pieces > 0) await tx.update(FILES, fileId, { pieces })
  else await tx.remove(FILES, fileId)
  return pieces > 0
}
