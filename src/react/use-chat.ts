import { useEffect, useMemo, useReducer, useRef } from 'react'
import type { ChatSession, ChatState, Live, SendOptions, TurnOptions } from '../client/index.js'
import { useClient } from './record-scope.js'
import { useBeforePaint } from './use-before-paint.js'
import { useLatest } from './use-latest.js'
import { useLive } from './use-live.js'

export interface UseChatOptions {
  /** Null or absent: a chat is made on the first send, and kept. */
  chatId?: string | null
  /** Read at each send. The server's default when absent. */
  modelId?: string
  onChatCreated?: (chatId: string) => void
}

/** The functions, `draft` and `uploads` keep their identity for as long as the same chat is open. */
export interface UseChatResult extends ChatState, Omit<ChatSession, keyof Live<ChatState>> {
  /** Sends now, or after the running turn. It never rejects: a failure shows in `error`. */
  send(content: string, options?: Pick<SendOptions, 'attachments'>): Promise<void>
  /** Tries again what `error` is about: the load, the send, the answer or another action. */
  retry(): Promise<void>
  /** Asks a question again in other words, with its files, as a new branch. False if it was not taken. */
  edit(messageId: string, content: string): Promise<boolean>
  /** Has an answer written again, as a new branch. Ignored while a turn runs. */
  regenerate(messageId: string): Promise<boolean>
}

/** A chat's stored messages, merged with the answer that is streaming. */
export function useChat({ chatId = null, modelId, onChatCreated }: UseChatOptions = {}): UseChatResult {
  const client = useClient()
  const latest = useLatest({ modelId, onChatCreated })
  const [fresh, startAfresh] = useReducer((count: number) => count + 1, 0)
  // biome-ignore lint/correctness/useExhaustiveDependencies: `fresh` asks for another new chat
  const session = useMemo(() => client.chat(chatId), [client, chatId, fresh])
  const state = useLive(session)

  // The chat that was made here and kept is let go when it is another user's, or has been deleted.
  useBeforePaint(() => client.onUserChange(startAfresh), [client])
  const keptChatIsGone = !chatId && state.error?.code === 'chat_missing'
  useBeforePaint(() => {
    if (keptChatIsGone) startAfresh()
  }, [keptChatIsGone])

  const createdId = chatId ? null : state.chatId
  const announced = useRef<string | null>(null)
  useEffect(() => {
    if (createdId === null || announced.current === createdId) return
    announced.current = createdId
    latest.current.onChatCreated?.(createdId)
  }, [createdId, latest])

  const actions = useMemo((): Omit<UseChatResult, keyof ChatState> => {
    const model = (): TurnOptions => ({ modelId: latest.current.modelId })
    return {
      send: (content, options) => session.send(content, { attachments: options?.attachments, ...model() }),
      retry: () => session.retry(model()),
      edit: (messageId, content) => session.edit(messageId, content, model()),
      regenerate: (messageId) => session.regenerate(messageId, model()),
      stop: session.stop,
      switchBranch: session.switchBranch,
      answerApproval: session.answerApproval,
      rate: session.rate,
      compact: session.compact,
      editQueued: session.editQueued,
      removeQueued: session.removeQueued,
      loadOlder: session.loadOlder,
      reveal: session.reveal,
      draft: session.draft,
      uploads: session.uploads,
    }
  }, [session, latest])
  return useMemo(() => ({ ...state, ...actions }), [state, actions])
}
