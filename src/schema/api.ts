import type { MessagePart } from './parts.js'

/** Names the assistant message of a turn's stream. */
export const ASST_ID_HEADER = 'X-Asst-Id'
/** The caller's id, percent-encoded, on every signed-in answer. It is how a client notices a change of user. */
export const USER_ID_HEADER = 'X-User-Id'

/** The body of `POST /api/ai/chat`. */
export interface TurnRequest {
  chatId: string
  userMessageId: string
  content: string
  modelId?: string
  /** Keep going when the connection closes. */
  resumable?: boolean
  /** The id of the chat's last answer, if it did not complete: this turn takes the place of that pair. */
  replaces?: string
  /**
   * The id of a question to edit, or of an answer to regenerate: this turn starts a branch there. To regenerate, the
   * stored question is asked again, whatever `content` says.
   */
  forks?: string
  /** Uploaded files to attach. `content` may then be blank. Without it, a fork or a retry keeps its question's files. */
  fileIds?: string[]
  /** The message comes from the chat's queue, and is refused if it no longer waits there. `now` skips an approval. */
  queued?: 'next' | 'now'
}

/** The turn that a chat is running. */
export type RunningTurn = Pick<TurnRequest, 'userMessageId' | 'content' | 'replaces' | 'forks'> & {
  asstId: string
  /** The question's attachments. */
  parts?: MessagePart[]
  /** The id of the answer that waited for approval. This turn's stream repeats it, goes on, and takes its place. */
  continues?: string
}

/** `always` approves, and lets that tool run unasked for this user from now on. */
export type ApprovalDecision = 'approve' | 'deny' | 'always'

/** The answer of `POST /api/ai/chats/:id/approvals/:approvalId`. */
export interface ApprovalReceipt {
  ok: true
  /** The turn that continues the answer, while it runs. There is none until all of the answer's calls are decided. */
  turn?: RunningTurn
}

export interface ModelInfo {
  id: string
  label: string
  /** `'mock'` for a scripted model. */
  provider: string
}

/** The answer of `GET /api/ai/models`. */
export interface ModelList {
  models: ModelInfo[]
  defaultModel: string
}
