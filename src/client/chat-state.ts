import { type ChatRow, chatRowOf } from '../schema/chat.js'
import { ChatError } from '../schema/errors.js'
import type { QueryState } from './live-query.js'
import { type ChatMessage, mergeMessages } from './merge-messages.js'
import type { TurnQueue } from './turn-queue.js'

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
   * had failed) or `chat_missing` (deleted, or another user's).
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

export interface ChatSources {
  chatId: string | null
  /** Made by this client, so there is no history to wait for. */
  isNew: boolean
  offline: boolean
  chat?: QueryState
  rows?: QueryState
  queue: TurnQueue
}

export function deriveChatState(sources: ChatSources, previous: ChatState): ChatState {
  const { chatId, chat, rows, queue } = sources
  const merged = mergeMessages(rows?.records ?? [], queue.turns)
  // From the end, where a streaming answer differs at once.
  const same =
    merged.length === previous.messages.length && !merged.findLast((each, at) => each !== previous.messages[at])
  const record = chat?.records[0]
  const error = queue.current ? undefined : errorOf(sources, merged)
  return {
    chatId,
    chat: record?.updatedAt === previous.chat?.updatedAt ? previous.chat : record && chatRowOf(record),
    messages: same ? previous.messages : merged,
    status: statusOf(sources, merged, error),
    error,
    canRetry: error !== undefined && !FINAL_CODES.includes(error.code),
    offline: sources.offline,
    hasOlder: rows?.hasMore ?? false,
    loadingOlder: rows?.loadingMore ?? false,
    compacting: false,
  }
}

function errorOf({ chat, rows, queue }: ChatSources, messages: ChatMessage[]): ChatError | undefined {
  if (chat?.status === 'ready' && chat.records.length === 0) return CHAT_MISSING
  const last = messages.at(-1)
  const incomplete = last?.status === 'error' || last?.status === 'interrupted'
  return queue.failed?.error ?? rows?.error ?? (incomplete ? INCOMPLETE : undefined)
}

function statusOf(
  { isNew, rows, queue }: ChatSources,
  messages: ChatMessage[],
  error?: ChatError,
): ChatState['status'] {
  const { current } = queue
  if (current) return current.answered ? 'streaming' : 'submitted'
  if (error) return 'error'
  return !isNew && rows?.status !== 'ready' && messages.length === 0 ? 'loading' : 'idle'
}
