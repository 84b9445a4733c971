import type { QueryOptions, RecordData } from '../schema/records.js'
import type { ConnectionOptions } from '../wire/connection.js'
import { type ChatActions, createChatActions } from './chat-actions.js'
import { IdleCache } from './idle-cache.js'
import type { Live } from './live.js'
import { LiveModels, type ModelsState } from './models.js'
import type { LiveQuery } from './records/live-query.js'
import { createMutations, type Mutations } from './records/mutations.js'
import { Queries } from './records/queries.js'
import { Api } from './requests/api.js'
import type { ChatSession } from './session/chat-session.js'
import { DraftStorage } from './session/draft.js'
import { Session, type SessionContext } from './session/session.js'
import { createFiles, type Files } from './uploads/files.js'

export type ChatClientOptions = ConnectionOptions

export interface ChatClient {
  /** The session of a chat, the same one for all who ask. For null, a new chat, created by its first send. */
  chat(chatId: string | null): ChatSession
  chats: ChatActions
  files: Files
  models: Live<ModelsState>
  /** Equal queries give the same object. */
  query<T = RecordData>(collection: string, options?: QueryOptions): LiveQuery<T>
  mutations<T = RecordData>(collection: string): Mutations<T>
  /**
   * Says who is signed in; null for nobody. When that changes, all cached state is dropped at once. Without this the
   * client notices a change at the server's next answer.
   */
  setUser(userId: string | null): void
  /** Calls `listener` whenever cached state was dropped for a new user. Gives the function that ends it. */
  onUserChange(listener: () => void): () => void
}

const IDLE_SESSIONS = 20

/** The state behind the hooks, for any framework. It does nothing until something is subscribed to or sent. */
export function createChatClient(options: ChatClientOptions = {}): ChatClient {
  const scope = options.baseUrl ?? ''
  const api = new Api(options)
  // Two tabs with a `fetch` of their own may be talking to different servers under one URL.
  const queries = new Queries(api, options.fetch ? undefined : scope)
  const chats = createChatActions(api, queries)
  const sessions = new IdleCache<Session>(IDLE_SESSIONS)
  const context: SessionContext = {
    api,
    queries,
    chats,
    drafts: new DraftStorage(api, scope),
    onCreated: (chatId, session) => sessions.set(chatId, session),
  }
  const onUserChange = (listener: () => void): (() => void) => api.onUser((changed) => changed && listener())
  onUserChange(() => {
    for (const session of sessions.values()) session.clear()
  })
  let statedUser: string | null | undefined

  return {
    chat: (chatId) =>
      chatId ? sessions.obtain(chatId, () => new Session(context, chatId)) : new Session(context, null),
    chats,
    files: createFiles(api),
    models: new LiveModels(api),
    query: <T>(collection: string, { where, orderBy, orderDir, limit }: QueryOptions = {}) =>
      queries.get(collection, { where: { ...where }, orderBy, orderDir, limit }) as LiveQuery<unknown> as LiveQuery<T>,
    mutations: <T>(collection: string) => createMutations(api, queries, collection) as Mutations<T>,
    setUser(userId) {
      const earlier = statedUser === undefined && api.user ? decodeURIComponent(api.user) : statedUser
      statedUser = userId
      if (earlier !== undefined && earlier !== userId) api.forgetUser()
    },
    onUserChange,
  }
}
