import type { Transaction } from '../../store/store.js'
import { removeLog } from '../durable/stored-log.js'
import { FORKS } from './fork.js'
import { SHELVED, type Shelved } from './shelf.js'

/** Removes a fork with its shelved branches, and the forks within those. */
export async function removeFork(tx: Transaction, forkId: unknown): Promise<void> {
  if (typeof forkId !== 'string' || !(await tx.remove(FORKS, forkId))) return
  for (const { recordId, data } of await tx.list(SHELVED, { where: { forkId } })) {
    const { message } = data as Shelved
    await tx.remove(SHELVED, recordId)
    if (message.role === 'assistant') await removeLog(tx, recordId)
    await removeFork(tx, message.forkId)
  }
}
