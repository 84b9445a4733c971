// Each of these runs in a transaction that has read the chat, which shuts out admissions and commits in it.
import type { TurnRequest } from '../../schema/api.js'
import { MESSAGES, type MessageStatus, messageRowOf } from '../../schema/chat.js'
import type { CollectionSchema } from '../../schema/collections.js'
import { refusal } from '../../schema/errors.js'
import { awaitsApproval } from '../../schema/parts.js'
import { QUEUE, queuedId } from '../../schema/queue.js'
import type { Transaction } from '../../store/store.js'

/** Users may read their queues: that is how a message shows in other tabs, and after a reload. */
export const QUEUE_SCHEMA: CollectionSchema = {
  name: QUEUE,
  ownerField: 'userId',
  columns: [
    ...['chatId', 'userId', 'userMessageId', 'content', 'modelId'].map((name) => ({
      name,
      storage: 'text' as const,
      interpretation: 'plain',
    })),
    { name: 'parts', storage: 'text', interpretation: 'json' },
    { name: 'returned', storage: 'number', interpretation: 'boolean' },
  ],
  permissions: { '*': { read: 'own', create: false, update: false, delete: false } },
}

type Asked = Pick<TurnRequest, 'chatId' | 'userMessageId' | 'content' | 'queued'>

/** Refuses a turn that a client took from an outdated view of the queue. */
export async function checkQueued(tx: Transaction, { chatId, userMessageId, content, queued }: Asked): Promise<void> {
  if (!queued) return
  const waiting = (await tx.get(QUEUE, queuedId(chatId, userMessageId)))?.data
  if (!waiting || waiting.returned || waiting.content !== content) {
    throw refusal('conflict', 'This message no longer waits in the queue, or its text has changed.', { stale: true })
  }
  if (queued === 'now') return
  const [last] = await tx.list(MESSAGES, { where: { chatId }, orderDir: 'desc', limit: 1 })
  if (last && awaitsApproval(messageRowOf(last).parts)) {
    throw refusal('conflict', 'The queue waits until the tool call is approved or denied.', { stale: true })
  }
}

/** At the end of a turn: a question that was stored leaves the queue, and after a bad end nothing more goes out. */
export async function settleQueue(
  tx: Transaction,
  { chatId, userMessageId }: Pick<Asked, 'chatId' | 'userMessageId'>,
  status: MessageStatus,
  wasStored: boolean,
): Promise<void> {
  const ownId = queuedId(chatId, userMessageId)
  for (const { recordId, data } of await tx.list(QUEUE, { where: { chatId } })) {
    const isOwn = recordId === ownId
    if (isOwn && wasStored) await tx.remove(QUEUE, recordId)
    else if (isOwn || (status !== 'complete' && !data.returned)) await tx.update(QUEUE, recordId, { returned: true })
  }
}

export async function removeQueue(tx: Transaction, chatId: string): Promise<void> {
  for (const { recordId } of await tx.list(QUEUE, { where: { chatId } })) await tx.remove(QUEUE, recordId)
}
