import type { UIMessageChunk } from 'ai'
import { type ChatRow, type MessageStatus, TURNS } from '../../schema/chat.js'
import { hasOutput, type MessagePart } from '../../schema/parts.js'
import type { Store, Transaction } from '../../store/store.js'
import { getLease, type Lease } from '../durable/lease.js'
import { endLog, getLogHead } from '../durable/stored-log.js'
import { getChat } from '../history.js'
import type { ContextUse } from '../meter/context-tokens.js'
import { addCost } from '../meter/cost.js'
import { settleQueue } from '../queue/queue.js'
import type { Replay } from './replay.js'
import type { TurnJob } from './turn-job.js'
import type { TurnLog } from './turn-log.js'
import { writePair } from './write-pair.js'

/** A turn that is over, and not yet stored. */
export interface FinishedTurn {
  parts: MessagePart[]
  status: MessageStatus
  replay?: Replay
  closing: UIMessageChunk
  context?: ContextUse
  costUsd?: number
  /** Stores the summary of a new branch, once that is the active one. */
  summary?: (tx: Transaction) => Promise<unknown>
}

/** Commits a turn of this process, if it still holds the lease. */
export function commitTurn(
  store: Store,
  { chatId, asstId, caller }: TurnJob,
  finished: FinishedTurn,
  log: TurnLog,
): Promise<'committed' | 'deleted' | 'lost'> {
  return store.transaction(async (tx) => {
    const chat = await getChat(tx, chatId, caller.userId)
    if (!chat) return 'deleted'
    const lease = await getLease(tx, chatId)
    const head = await getLogHead(tx, asstId)
    // Without a lease, either another server has closed the turn, or an attempt that was reported as failed did commit.
    if (lease?.asstId !== asstId) return head?.ended && !head.recovered ? 'committed' : 'lost'
    await writeTurn(tx, chat, lease, finished, log, false)
    return 'committed'
  })
}

/** In one transaction: the question, the answer, the chat's metadata, the end of the log, and the end of the lease. */
export async function writeTurn(
  tx: Transaction,
  chat: ChatRow,
  lease: Lease,
  finished: FinishedTurn,
  log: TurnLog,
  recovered: boolean,
): Promise<void> {
  // After an interruption no client may be there to take the question back, so it is kept even with no answer.
  const keepsQuestion = finished.status === 'interrupted' && !(lease.replaces ?? lease.forks ?? lease.continues)
  const isStored = hasOutput(finished.parts) || keepsQuestion
  if (isStored) await writePair(tx, chat, lease, finished)
  await settleQueue(tx, lease, finished.status, isStored)
  await addCost(tx, lease.chatId, finished.costUsd)
  const { after, chunks } = log.unstored()
  await endLog(tx, lease.asstId, { after, chunks: [...chunks, JSON.stringify(finished.closing)] }, recovered)
  await tx.remove(TURNS, lease.chatId)
}
