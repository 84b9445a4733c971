import { derivedId } from '../../schema/derived-id.js'
import { refusal } from '../../schema/errors.js'
import { formatBytes } from '../../schema/files.js'
import type { Transaction } from '../../store/store.js'
import type { StoredFile } from './stored-file.js'

const USAGE = '_ai-file-usage'
/** What the smallest file counts as, which bounds how many a user can have. */
const LEAST_BYTES = 4096

/** Counts a file against its user's storage, before any of it arrives. Throws if it does not fit. */
export async function reserveSpace(tx: Transaction, file: StoredFile, userBytes: number): Promise<void> {
  if ((await addUsage(tx, file, 1)) <= userBytes) return
  const message = `Your files would take more than ${formatBytes(userBytes)}. Delete chats with attachments to make room.`
  throw refusal('storage_full', message)
}

export async function releaseSpace(tx: Transaction, file: StoredFile): Promise<void> {
  await addUsage(tx, file, -1)
}

async function addUsage(tx: Transaction, { userId, size }: StoredFile, sign: 1 | -1): Promise<number> {
  const recordId = await derivedId(userId)
  const usage = await tx.get(USAGE, recordId)
  const bytes = Number(usage?.data.bytes ?? 0) + sign * Math.max(size, LEAST_BYTES)
  if (usage) await tx.update(USAGE, recordId, { bytes })
  else await tx.insert(USAGE, { recordId, createdBy: userId, data: { bytes } })
  return bytes
}
