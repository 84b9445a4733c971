import type { ChatTurn } from '../../compaction/chat-turn.js'
import { estimateMessages, FILE_TOKENS } from '../../compaction/estimate-tokens.js'
import { turnsToCoreMessages } from '../../compaction/turns-to-core-messages.js'
import type { MessageData } from '../../schema/chat.js'
import { attachmentsOf } from '../../schema/files.js'
import type { DataRecord } from '../../schema/records.js'

/** The meter's fields of a chat. */
export type ContextUse = {
  contextTokens: number
  contextWindow: number | undefined
  /** The share of the system prompt and the tools. It is no column. */
  overheadTokens: number
}

export function tokensOfTurns(turns: readonly ChatTurn[]): number {
  const files = turns.flatMap(({ parts }) => attachmentsOf(parts))
  return estimateMessages(turnsToCoreMessages(turns)) + files.length * FILE_TOKENS
}

export function tokensOfRows(rows: DataRecord[]): number {
  return tokensOfTurns(rows.map(({ data }) => data as MessageData))
}
