import { CHATS, MESSAGES } from '../schema/chat.js'
import { type ChatError, refusal } from '../schema/errors.js'
import { positionOf } from '../schema/matching.js'
import type { DataRecord } from '../schema/records.js'
import type { StoreReader, Transaction } from '../store/store.js'
import { removeFork } from './branches/remove-fork.js'
import { forgetSummaries } from './branches/shelf.js'
import { removeLog } from './durable/stored-log.js'
import { tokensOfRows } from './meter/context-tokens.js'

/** Only `appendMessage` leaves a question without an answer. */
export interface Pair {
  question: DataRecord
  answer?: DataRecord
}

export function messageNotFound(): ChatError {
  return refusal('not_found', "There is no such question or answer in this chat's active branch.")
}

/** The pair that a message of this chat belongs to. */
export async function findPair(reader: StoreReader, chatId: string, messageId?: string): Promise<Pair | undefined> {
  const row = messageId === undefined ? null : await reader.get(MESSAGES, messageId)
  if (row?.data.chatId !== chatId) return undefined
  const partner = await findPartner(reader, row)
  return row.data.role === 'user' ? { question: row, answer: partner } : partner && { question: partner, answer: row }
}

/** A question's answer, or an answer's question: its neighbour in the chat, if that has the other role. */
export async function findPartner(reader: StoreReader, message: DataRecord): Promise<DataRecord | undefined> {
  const { role, chatId } = message.data
  if (role === 'system') return undefined
  const [orderDir, partnerRole] = role === 'user' ? (['asc', 'assistant'] as const) : (['desc', 'user'] as const)
  const query = { where: { chatId: String(chatId) }, orderDir, after: positionOf(message), limit: 1 }
  const [neighbour] = await reader.list(MESSAGES, query)
  return neighbour?.data.role === partnerRole ? neighbour : undefined
}

/** Deletes a message for good: with its partner, its other versions and what followed those. */
export async function deletePair(tx: Transaction, message: DataRecord): Promise<void> {
  const pair = await removePair(tx, message)
  for (const row of pair) {
    await removeFork(tx, row.data.forkId)
    await forgetSummaries(tx, row)
  }
}

/** Removes a message with its partner, and a summary that covers them: what is deleted must not reach the model. */
export async function removePair(tx: Transaction, message: DataRecord): Promise<DataRecord[]> {
  const chatId = String(message.data.chatId)
  const { compactedThroughId: throughId, contextTokens } = (await tx.get(CHATS, chatId))?.data ?? {}
  const through = typeof throughId === 'string' ? await tx.get(MESSAGES, throughId) : null
  const partner = await findPartner(tx, message)
  const pair = partner ? [message, partner] : [message]
  for (const { recordId, data } of pair) {
    await tx.remove(MESSAGES, recordId)
    // A question's id is the client's choice, and could name another's log.
    if (data.role === 'assistant') await removeLog(tx, recordId)
  }
  if (through && pair.some(({ createdAt }) => createdAt <= through.createdAt)) {
    const unknown = { compactedSummary: undefined, compactedThroughId: undefined, contextTokens: undefined }
    await tx.update(CHATS, chatId, unknown)
  } else if (typeof contextTokens === 'number') {
    await tx.update(CHATS, chatId, { contextTokens: Math.max(0, contextTokens - tokensOfRows(pair)) }, { quiet: true })
  }
  return pair
}
