// The history helpers are trusted: they go past permissions, and check only that the chat is the given user's.
import type { HistoryPart } from '../compaction/chat-turn.js'
import {
  CHATS,
  type ChatData,
  type ChatMessageRow,
  type ChatRow,
  chatRowOf,
  MESSAGES,
  type MessageData,
  messageRowOf,
  TURNS,
} from '../schema/chat.js'
import { type ChatError, refusal } from '../schema/errors.js'
import { newId } from '../schema/ids.js'
import type { DataRecord } from '../schema/records.js'
import type { Store, StoreReader, Transaction } from '../store/store.js'
import { skipApprovals } from './approvals/skip-approvals.js'
import { FORKS } from './branches/fork.js'
import { getShelved, SHELVED } from './branches/shelf.js'
import { removeLogsOfChat } from './durable/stored-log.js'
import { removeFilesOfChat } from './files/index.js'
import { removeQueue } from './queue/queue.js'

export type ChatPatch = Partial<Pick<ChatData, 'title' | 'model' | 'compactedSummary' | 'compactedThroughId'>>
export type NewMessage = Omit<MessageData, 'parts' | 'branch' | 'feedback'> & { id: string; parts?: HistoryPart[] }

const PATCHABLE = ['title', 'model', 'compactedSummary', 'compactedThroughId']
const ROLES = ['user', 'assistant', 'system']
const DELETE_BATCH = 500

export function chatNotFound(): ChatError {
  return refusal('not_found', 'There is no such chat.')
}

/** The chat, or null if there is none or it is another user's. */
export async function getChat(store: StoreReader, chatId: string, userId: string): Promise<ChatRow | null> {
  const record = await store.get(CHATS, chatId)
  return record?.data.userId === userId ? chatRowOf(record) : null
}

/** Without a title, the chat takes one from its first message. */
export async function createChat(
  store: Store,
  userId: string,
  { title = '', model }: Pick<ChatPatch, 'title' | 'model'> = {},
): Promise<ChatRow> {
  const data: ChatData = { userId, title, model }
  return chatRowOf(await store.transaction((tx) => tx.insert(CHATS, { recordId: newId(), data, createdBy: userId })))
}

/** The changed chat, or null as for `getChat`. A field that is `undefined` stays as it is. */
export function updateChat(store: Store, chatId: string, userId: string, patch: ChatPatch): Promise<ChatRow | null> {
  const changes = Object.entries(patch).filter(([field, value]) => PATCHABLE.includes(field) && value !== undefined)
  return store.transaction(async (tx) => {
    const record = (await getChat(tx, chatId, userId)) && (await tx.update(CHATS, chatId, Object.fromEntries(changes)))
    return record && chatRowOf(record)
  })
}

/** Deletes a chat and its messages in one transaction, and so stops its running turn. False as `getChat` is null. */
export function deleteChatCascade(store: Store, chatId: string, userId: string): Promise<boolean> {
  return store.transaction(async (tx) => {
    if (!(await getChat(tx, chatId, userId))) return false
    await removeChat(tx, chatId)
    return true
  })
}

/** The messages of a chat's active branch, oldest first; none if it is another user's. */
export async function loadMessages(store: StoreReader, chatId: string, userId: string): Promise<ChatMessageRow[]> {
  if (!(await getChat(store, chatId, userId))) return []
  return (await store.list(MESSAGES, { where: { chatId } })).map(messageRowOf)
}

/** Adds a message under its `id`. Throws if the chat is not the user's, or the id is taken. */
export function appendMessage(store: Store, message: NewMessage): Promise<ChatMessageRow> {
  return store.transaction(async (tx) => {
    if (!ROLES.includes(message.role) || typeof message.content !== 'string') {
      throw refusal('invalid_request', `A message needs text as its content, and one of the roles ${ROLES.join(', ')}.`)
    }
    if (!(await getChat(tx, message.chatId, message.userId))) throw chatNotFound()
    if (await getShelved(tx, message.id)) throw refusal('conflict', `The id "${message.id}" is already in use.`)
    await skipApprovals(tx, message.chatId)
    const row = messageRowOf(await insertMessage(tx, message))
    await tx.update(CHATS, message.chatId, {})
    return row
  })
}

/**
 * The caller has read the chat in this transaction, and updates it afterwards. The chat's time then lies between one
 * message's and the next's, which keeps them in order whatever the clocks say.
 */
export function insertMessage(
  tx: Transaction,
  message: NewMessage,
  { replay, createdAt }: { replay?: object; createdAt?: string } = {},
): Promise<DataRecord> {
  const { id, chatId, userId, role, content, parts, status = role === 'assistant' ? 'complete' : undefined } = message
  // `systemOf` finds a chat's system messages without reading the others.
  const systemOf = role === 'system' ? chatId : undefined
  const data = { chatId, userId, role, content, parts, status, replay, systemOf }
  return tx.insert(MESSAGES, { recordId: id, data, createdBy: userId, createdAt })
}

export async function removeChat(tx: Transaction, chatId: string): Promise<void> {
  await tx.remove(CHATS, chatId)
  // Without its lease, a running turn stops and cannot commit.
  await tx.remove(TURNS, chatId)
  await removeLogsOfChat(tx, chatId)
  await removeFilesOfChat(tx, chatId)
  await removeQueue(tx, chatId)
  for (const collection of [MESSAGES, SHELVED, FORKS]) await removeAllOfChat(tx, collection, chatId)
}

async function removeAllOfChat(tx: Transaction, collection: string, chatId: string): Promise<void> {
  for (;;) {
    const batch = await tx.list(collection, { where: { chatId }, orderDir: 'desc', limit: DELETE_BATCH })
    for (const { recordId } of batch) await tx.remove(collection, recordId)
    if (batch.length < DELETE_BATCH) return
  }
}
