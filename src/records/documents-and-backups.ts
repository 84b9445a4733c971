// What is stored beside a record, and goes when it does. No schema can have these names, so no route reaches them.
import type { Transaction } from '../store/store.js'

export const DOCUMENTS = '_documents'
export const BACKUPS = '_backups'

export async function removeDocumentsAndBackups(tx: Transaction, collection: string, recordId: string): Promise<void> {
  for (const kind of [DOCUMENTS, BACKUPS]) {
    const found = await tx.list(kind, { where: { parentId: recordId, collection } })
    for (const each of found) await tx.remove(kind, each.recordId)
  }
}
