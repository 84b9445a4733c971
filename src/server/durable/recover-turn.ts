import type { UIMessageChunk } from 'ai'
import { MESSAGES } from '../../schema/chat.js'
import type { MessagePart } from '../../schema/parts.js'
import type { Store, Transaction } from '../../store/store.js'
import { getChat } from '../history.js'
import { Answer, CALL_CUT_SHORT } from '../turn/answer.js'
import { writeTurn } from '../turn/commit-turn.js'
import { closingChunk, type Outcome } from '../turn/outcome.js'
import { TurnLog } from '../turn/turn-log.js'
import { getLease, type Lease } from './lease.js'
import { getLogHead, readLogTail } from './stored-log.js'

export const INTERRUPTED: Outcome = {
  status: 'interrupted',
  errorText: 'The server went away before the answer was complete.',
}

/**
 * Closes a turn that nobody runs, with what its log holds. Nothing runs again. `isOrphan` has the last word, inside the
 * transaction. Tells whether this call closed it.
 */
export function recoverTurn(
  store: Store,
  { chatId, userId, asstId }: Lease,
  isOrphan: (tx: Transaction) => Promise<boolean>,
): Promise<boolean> {
  return store.transaction(async (tx) => {
    const chat = await getChat(tx, chatId, userId)
    const lease = await getLease(tx, chatId)
    if (!chat || lease?.asstId !== asstId || !(await isOrphan(tx))) return false
    // Reading the head shuts out a batch that the old owner may still be writing.
    await getLogHead(tx, asstId)
    const stored = await readLogTail(tx, asstId, 0)
    const log = new TurnLog()
    const answer = new Answer(asstId, log)
    for (const chunk of stored.chunks) answer.send(JSON.parse(chunk) as UIMessageChunk)
    log.markStored(stored)
    if (stored.chunks.length === 0) {
      const paused = lease.continues === undefined ? null : await tx.get(MESSAGES, lease.continues)
      answer.start(paused?.data.parts as MessagePart[] | undefined)
    }
    answer.skipApprovals()
    answer.failOpenCalls(CALL_CUT_SHORT)

    const outcome: Outcome = lease.stopRequested ? { status: 'stopped' } : INTERRUPTED
    // The signatures died with the process, so no provider gets more than text and tool calls.
    const finished = {
      parts: answer.parts,
      status: outcome.status,
      replay: { provider: 'none' },
      closing: closingChunk(outcome),
    }
    await writeTurn(tx, chat, lease, finished, log, true)
    return true
  })
}
