import type { ChatTurn } from '../../compaction/chat-turn.js'
import type { Summary } from '../../compaction/working-context.js'
import { MESSAGES } from '../../schema/chat.js'
import { positionOf } from '../../schema/matching.js'
import type { DataRecord } from '../../schema/records.js'
import type { Store } from '../../store/store.js'
import { getChat } from '../history.js'
import { findPair, findPartner } from '../pairs.js'
import { turnOf } from './replay.js'
import type { TurnJob } from './turn-job.js'

export interface History {
  /** Whole pairs and system messages. */
  turns: ChatTurn[]
  cachedSummary?: Summary
  /** The chat's summary covers what this turn forks from, and stays that branch's. */
  leavesSummary?: boolean
}

export type HistoryScope = Pick<TurnJob, 'chatId' | 'replaces' | 'forks' | 'continues'> & { userId: string }

/** What comes before a turn, for `provider`. Of what the summary covers, only the last pair and system messages are read. */
export async function loadHistory(store: Store, scope: HistoryScope, provider: string): Promise<History> {
  const { chatId, userId, forks, replaces, continues } = scope
  const redone = replaces ?? continues
  const end = (await findPair(store, chatId, forks))?.question
  const { compactedSummary: text, compactedThroughId: throughId } = (await getChat(store, chatId, userId)) ?? {}
  const last = text?.trim() && throughId && throughId !== redone ? await store.get(MESSAGES, throughId) : null
  const isBefore = (row: DataRecord): boolean => !end || row.createdAt < end.createdAt
  const through = last?.data.chatId === chatId && isBefore(last) ? last : undefined
  const stored = through ? await rowsFrom(store, chatId, through) : await rowsBefore(store, chatId, end)

  const rows = stored.filter((row) => row.recordId !== redone && isBefore(row))
  // `appendMessage` can leave a message with no partner, and so does leaving out the answer that is being redone.
  const kept = rows.filter(({ recordId, data: { role } }, at) => {
    if (role === 'system' || recordId === through?.recordId) return true
    return role === 'user' ? rows[at + 1]?.data.role === 'assistant' : rows[at - 1]?.data.role === 'user'
  })
  const turns = kept.map((row) => turnOf(row, provider))
  if (through && text) return { turns, cachedSummary: { text, throughId: through.recordId } }
  return { turns, leavesSummary: last !== null && !isBefore(last) }
}

async function rowsBefore(store: Store, chatId: string, end?: DataRecord): Promise<DataRecord[]> {
  if (!end) return store.list(MESSAGES, { where: { chatId } })
  return (await store.list(MESSAGES, { where: { chatId }, orderDir: 'desc', after: positionOf(end) })).reverse()
}

async function rowsFrom(store: Store, chatId: string, through: DataRecord): Promise<DataRecord[]> {
  const system = await store.list(MESSAGES, { where: { systemOf: chatId } })
  const question = through.data.role === 'assistant' ? await findPartner(store, through) : undefined
  const later = await store.list(MESSAGES, { where: { chatId }, after: positionOf(through) })
  return [
    ...system.filter((row) => row.createdAt < through.createdAt),
    ...(question ? [question] : []),
    through,
    ...later,
  ]
}
