// `ai-messages` holds the active branch alone. The rows of the others wait here, under their own ids and times.
import { CHATS, type ChatData, MESSAGES } from '../../schema/chat.js'
import { positionOf } from '../../schema/matching.js'
import type { DataRecord, RecordData } from '../../schema/records.js'
import type { StoreReader, Transaction } from '../../store/store.js'

export const SHELVED = '_shelved-messages'

/** What the chat's row says of the active branch. It is shelved with the branch's first row. */
type BranchState = Pick<ChatData, 'compactedSummary' | 'compactedThroughId' | 'contextTokens' | 'contextWindow'>

export type Shelved = {
  chatId: string
  shelf: string
  forkId: string
  message: RecordData
  /** On a question. */
  answerId?: string
  state?: BranchState
  /** With a summary in `state`: the chat's id, to find it by, and the time of the last row that it covers. */
  summaryOf?: string
  summaryThrough?: string
}

export async function getShelved(reader: StoreReader, messageId: string): Promise<Shelved | undefined> {
  return (await reader.get(SHELVED, messageId))?.data as Shelved | undefined
}

/** Shelves `first` and all that follows it. A summary that covers any of that leaves the chat with it. */
export async function shelve(tx: Transaction, first: DataRecord, forkId: string, shelf: string): Promise<void> {
  const chatId = String(first.data.chatId)
  const state = stateOf((await tx.get(CHATS, chatId))?.data)
  const through = state.compactedThroughId ? await tx.get(MESSAGES, state.compactedThroughId) : null
  const later = await tx.list(MESSAGES, { where: { chatId }, after: positionOf(first) })
  const rows = [first, ...later]
  for (const [at, { recordId, createdBy, createdAt }] of rows.entries()) {
    // What a list gave may have been changed since, by a rating.
    const message = (await tx.get(MESSAGES, recordId))?.data
    if (!message) continue
    const next = rows[at + 1]
    const data: Shelved = { chatId, shelf, forkId, message }
    if (message.role === 'user' && next?.data.role === 'assistant') data.answerId = next.recordId
    if (at === 0) Object.assign(data, { state }, through && { summaryOf: chatId, summaryThrough: through.createdAt })
    await tx.remove(MESSAGES, recordId)
    await tx.insert(SHELVED, { recordId, createdBy, createdAt, data })
  }
  if (through && through.createdAt >= first.createdAt) await tx.update(CHATS, chatId, stateOf())
}

/** Makes a shelved branch the end of its chat again, and gives its rows. */
export async function restore(tx: Transaction, shelf: string): Promise<DataRecord[]> {
  const rows: DataRecord[] = []
  for (const { recordId, createdBy, createdAt, data } of await tx.list(SHELVED, { where: { shelf } })) {
    const { chatId, message, state } = data as Shelved
    await tx.remove(SHELVED, recordId)
    if (rows.length === 0) await tx.update(CHATS, chatId, stateOf(state))
    rows.push(await tx.insert(MESSAGES, { recordId, createdBy, createdAt, data: message }))
  }
  return rows
}

/** Drops the shelved summaries that may tell of a deleted message. */
export async function forgetSummaries(tx: Transaction, { data: { chatId }, createdAt }: DataRecord): Promise<void> {
  for (const { recordId, data } of await tx.list(SHELVED, { where: { summaryOf: String(chatId) } })) {
    if (String(data.summaryThrough) < createdAt) continue
    await tx.update(SHELVED, recordId, { state: undefined, summaryOf: undefined, summaryThrough: undefined })
  }
}

/** Every field is there, so that as a patch it also removes. */
function stateOf({
  compactedSummary,
  compactedThroughId,
  contextTokens,
  contextWindow,
}: BranchState = {}): BranchState {
  return { compactedSummary, compactedThroughId, contextTokens, contextWindow }
}
