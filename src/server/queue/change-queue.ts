import { MESSAGES } from '../../schema/chat.js'
import { type ChatError, refusal } from '../../schema/errors.js'
import { QUEUE, type QueuedMessage, queuedId } from '../../schema/queue.js'
import type { DataRecord } from '../../schema/records.js'
import type { Transaction } from '../../store/store.js'
import { getLease } from '../durable/lease.js'
import { claimFiles } from '../files/index.js'
import { chatNotFound, getChat } from '../history.js'
import type { Settings } from '../settings.js'
import { findQuestion } from '../turn/find-question.js'

type Place = Pick<QueuedMessage, 'chatId' | 'userId' | 'userMessageId'>
type Wanted = Place & Pick<QueuedMessage, 'content' | 'modelId'> & { fileIds?: string[] }

/** Adds a message to the end of its chat's queue, or changes one that waits there in its place. */
export async function putQueued(tx: Transaction, settings: Settings, wanted: Wanted): Promise<DataRecord | null> {
  const { fileIds: _claimed, ...message } = wanted
  const { chatId, userId, userMessageId } = wanted
  await checkUnsent(tx, wanted)
  const limit = settings.limits.queuedMessages
  if (limit === 0) throw refusal('forbidden', 'This server does not store waiting messages.')
  const recordId = queuedId(chatId, userMessageId)
  const queue = await tx.list(QUEUE, { where: { chatId } })
  const known = queue.find((record) => record.recordId === recordId)
  if (!known && queue.length >= limit) throw refusal('conflict', `At most ${limit} messages can wait in a chat.`)

  const data = { ...message, parts: await claimFiles(tx, settings.attachments, wanted) }
  if (known && !known.data.returned) return tx.update(QUEUE, recordId, data)
  if (known) await tx.remove(QUEUE, recordId)
  return tx.insert(QUEUE, { recordId, data, createdBy: userId })
}

/** Removing what is not there changes nothing, so a client may repeat it. */
export async function removeQueued(tx: Transaction, place: Place): Promise<void> {
  await checkUnsent(tx, place)
  await tx.remove(QUEUE, queuedId(place.chatId, place.userMessageId))
}

async function checkUnsent(tx: Transaction, { chatId, userId, userMessageId }: Place): Promise<void> {
  if (!(await getChat(tx, chatId, userId))) throw chatNotFound()
  const lease = await getLease(tx, chatId)
  if (lease?.userMessageId === userMessageId) throw alreadySent(lease.content)
  if (!(await findQuestion(tx, { chatId, userMessageId })).stored) return
  const row = (await tx.get(MESSAGES, userMessageId))?.data
  throw alreadySent(row?.chatId === chatId ? row.content : null)
}

/** `sent` lets a client see whether its last edit came in time. */
function alreadySent(sent: unknown): ChatError {
  return refusal('conflict', 'This message has already been sent.', { sent })
}
