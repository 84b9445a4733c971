import { type ChatRow, chatRowOf } from '../../schema/chat.js'
import { ChatError } from '../../schema/errors.js'
import type { TurnQueue } from '../turns/turn-queue.js'
import type { ChatMessage } from './merge-messages.js'
import type { MessageActions } from './message-actions.js'
import type { SessionRows } from './session-rows.js'

export interface ChatState {
  /** Null until a new chat's first send has created it. */
  chatId: string | null
  chat?: ChatRow
  /** Oldest first. */
  messages: ChatMessage[]
  /** `submitted` lasts from a send until the answer's first output. */
  status: 'loading' | 'idle' | 'submitted' | 'streaming' | 'error'
  /**
   * Its `code` is the server's, or `network`, `stream_error` (the answer failed), `incomplete` (the last stored answer
   * had failed) or `chat_missing` (deleted, or another user's). While a turn runs, only a failed action sets it.
   */
  error?: ChatError
  /** Whether `retry` can do anything about the error. */
  canRetry: boolean
  /** The server cannot be reached. A running answer goes on there, and is picked up when it can. */
  offline: boolean
  hasOlder: boolean
  loadingOlder: boolean
  /** `compact` is at work. */
  compacting: boolean
}

const INCOMPLETE = new ChatError('The answer ended before it was complete.', 'incomplete')
const CHAT_MISSING = new ChatError('This chat does not exist. It may have been deleted.', 'chat_missing', 404)
const FINAL_CODES = ['chat_missing', 'content_too_long', 'body_too_large']

export function initialChatState(chatId: string | null): ChatState {
  const status = chatId === null ? 'idle' : 'loading'
  return {
    chatId,
    messages: [],
    status,
    canRetry: false,
    offline: false,
    hasOlder: false,
    loadingOlder: false,
    compacting: false,
  }
}

interface ChatSources {
  chatId: string | null
  /** Made by this client, so there is no history to wait for. */
  isNew: boolean
  offline: boolean
  messages: ChatMessage[]
  rows: SessionRows
  queue: TurnQueue
  actions: MessageActions
}

export function deriveChatState(sources: ChatSources, previous: ChatState): ChatState {
  const { chatId, messages, rows, queue, actions } = sources
  // From the end, where a streaming answer differs at once.
  const same =
    messages.length === previous.messages.length && !messages.findLast((each, at) => each !== previous.messages[at])
  const record = rows.chat?.records[0]
  const { failure } = actions
  const error = queue.current ? failure?.error : errorOf(sources)
  return {
    chatId,
    chat: record?.updatedAt === previous.chat?.updatedAt ? previous.chat : record && chatRowOf(record),
    messages: same ? previous.messages : messages,
    status: statusOf(sources, error),
    error,
    canRetry: error !== undefined && !FINAL_CODES.includes(error.code) && (!failure || failure.again !== undefined),
    offline: sources.offline,
    hasOlder: rows.state?.hasMore ?? false,
    loadingOlder: rows.state?.loadingMore ?? false,
    compacting: actions.compacting !== undefined,
  }
}

function errorOf({ rows, queue, actions, messages }: ChatSources): ChatError | undefined {
  if (rows.chat?.status === 'ready' && rows.chat.records.length === 0) return CHAT_MISSING
  const last = messages.findLast((message) => message.status !== 'queued')
  const incomplete = last?.status === 'error' || last?.status === 'interrupted'
  return actions.failure?.error ?? queue.failed?.error ?? rows.state?.error ?? (incomplete ? INCOMPLETE : undefined)
}

function statusOf({ isNew, rows, queue, messages }: ChatSources, error?: ChatError): ChatState['status'] {
  const { current } = queue
  if (current) return current.answered || current.question.continues ? 'streaming' : 'submitted'
  if (error) return 'error'
  const isEmpty = messages.every((message) => message.status === 'queued')
  return !isNew && rows.state?.status !== 'ready' && isEmpty ? 'loading' : 'idle'
}
