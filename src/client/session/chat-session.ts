import type { ApprovalDecision } from '../../schema/api.js'
import type { Feedback } from '../../schema/chat.js'
import type { Attachment } from '../../schema/files.js'
import type { Live } from '../live.js'
import type { Uploads } from '../uploads/uploads.js'
import type { ChatState } from './chat-state.js'
import type { Draft } from './draft.js'

export interface TurnOptions {
  /** The server's default model when absent. */
  modelId?: string
}

export interface SendOptions extends TurnOptions {
  /** Files that have been uploaded. With any, the text may be blank. */
  attachments?: Attachment[]
}

/**
 * One chat: its stored messages merged with its running turn. Its methods never reject; failures show in the state.
 * Those that resolve to a boolean say whether they took effect.
 */
export interface ChatSession extends Live<ChatState> {
  /** The unsent text. A message that fails or is stopped before any output comes back here. */
  readonly draft: Draft
  /** The draft's files. They come back with its text. */
  readonly uploads: Uploads
  /** Sends now, or after the running turn; blank text is ignored. Resolves when this tab has no more turns to run. */
  send(content: string, options?: SendOptions): Promise<void>
  /** Stops the running turn, and gives messages that wait behind it back to the draft. */
  stop(): Promise<void>
  /** Tries again what `error` is about: the load, the send, the answer or another action. */
  retry(options?: TurnOptions): Promise<void>
  /**
   * Asks a question again in other words, with its files, as a new branch. Resolves at the answer's first output. If
   * there is none, or a turn is running, the thread stays as it was and the text is the caller's to keep.
   */
  edit(messageId: string, content: string, options?: TurnOptions): Promise<boolean>
  /** Has an answer written again, as a new branch. Ignored while a turn runs. */
  regenerate(messageId: string, options?: TurnOptions): Promise<boolean>
  /** Shows another alternative of a message that has a `branch`. Ignored while a turn runs. */
  switchBranch(messageId: string, index: number): Promise<boolean>
  /** Decides on a tool call that waits. The answer goes on once all of its calls are decided. */
  answerApproval(approvalId: string, decision: ApprovalDecision): Promise<boolean>
  /** Rates an answer; null takes the rating back. It shows at once, and is undone if the server refuses it. */
  rate(messageId: string, rating: Feedback | null): Promise<boolean>
  /** Has the chat's history summarised now. `unchanged`: there was nothing to summarise. */
  compact(): Promise<'compacted' | 'unchanged' | 'failed'>
  /** Changes the text of a `queued` message. If another tab sends it at that moment, the new text goes to the draft. */
  editQueued(messageId: string, content: string): Promise<boolean>
  /** Drops a `queued` message. */
  removeQueued(messageId: string): Promise<boolean>
  loadOlder(): Promise<void>
  /** Loads older pages until the message is among `messages`. False if the active branch does not have it. */
  reveal(messageId: string): Promise<boolean>
}
