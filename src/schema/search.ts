import type { ChatRow, MessageRole } from './chat.js'

/** In UTF-16 units, as the `maxlength` of an input counts. */
export const MAX_QUERY_LENGTH = 200

/** A title or a message that has every word of a search. */
export interface SearchHit {
  /** Without its summary. */
  chat: ChatRow
  /** Absent if it is the title that matches. */
  message?: { id: string; role: MessageRole; createdAt: string }
  /** The title, or the message around its first match, in pieces of plain text. */
  snippet: { text: string; marked: boolean }[]
}

export interface SearchPage {
  hits: SearchHit[]
  nextCursor?: string
}
