import { CHATS, type ChatData, type ChatRow } from '../schema/chat.js'
import type { DataRecord, QueryOptions } from '../schema/records.js'
import { responseError } from '../wire/response-error.js'
import { type ChatSearch, LiveSearch } from './chat-search.js'
import type { Queries } from './records/queries.js'
import { type Api, toChatError } from './requests/api.js'

export const RECENT_CHATS: QueryOptions = { orderBy: 'updatedAt', orderDir: 'desc', limit: 50 }

/** Each rejects with a `ChatError`, and has reached the live queries when it resolves. */
export interface ChatActions {
  create(options?: { title?: string }): Promise<ChatRow>
  rename(chatId: string, title: string): Promise<void>
  /** Pins a chat, or unpins it. It keeps its place by date. */
  pin(chatId: string, pinned: boolean): Promise<void>
  /** The whole of a chat's active branch, as a file named after its title. */
  export(chatId: string, format: 'markdown' | 'json'): Promise<File>
  /** A new search, with no text yet. */
  createSearch(): ChatSearch
  /** Deletes the chat with its messages, and stops its running turn. */
  remove(chatId: string): Promise<void>
}

function chatPath(chatId: string): string {
  return `/api/ai/chats/${encodeURIComponent(chatId)}`
}

export function createChatActions(api: Api, queries: Queries): ChatActions {
  // A changed chat moves to the top of the recent ones, unless it was pinned or deleted: those are told from here.
  const searches = new Set<() => void>()

  function onChatsChange(listener: () => void): () => void {
    const stopWatching = queries.get(CHATS, RECENT_CHATS).watch(listener)
    searches.add(listener)
    return () => {
      stopWatching()
      searches.delete(listener)
    }
  }

  async function patch(chatId: string, body: Partial<ChatData>): Promise<void> {
    await api.json(chatPath(chatId), { method: 'PATCH', body })
    await queries.refresh(CHATS)
    for (const tell of searches) tell()
  }

  return {
    async create({ title } = {}) {
      const request = api.json<{ chat: ChatRow }>('/api/ai/chats', { method: 'POST', body: { title } })
      const put = request.then(({ chat }) => ({
        type: 'put' as const,
        collection: CHATS,
        record: recordOf(chat),
        chat,
      }))
      return (await queries.write(put)).chat
    },
    rename: (chatId, title) => patch(chatId, { title }),
    pin: (chatId, pinned) => patch(chatId, { pinned }),
    async export(chatId, format) {
      try {
        return await fileOf(await api.request(`${chatPath(chatId)}/export?format=${format}`), format)
      } catch (error) {
        throw toChatError(error)
      }
    },
    createSearch: () => new LiveSearch(api, onChatsChange),
    async remove(recordId) {
      const request = api.json(chatPath(recordId), { method: 'DELETE' })
      await queries.write(request.then(() => ({ type: 'remove' as const, collection: CHATS, recordId })))
      for (const tell of searches) tell()
    },
  }
}

async function fileOf(response: Response, format: 'markdown' | 'json'): Promise<File> {
  const type = response.headers.get('content-type') ?? ''
  if (!response.ok || !type.includes(format)) throw await responseError(response, format)
  const name = response.headers.get('content-disposition')?.match(/filename\*=UTF-8''(\S+)/)?.[1]
  const fallback = format === 'json' ? 'chat.json' : 'chat.md'
  return new File([await response.arrayBuffer()], name ? decodeURIComponent(name) : fallback, { type })
}

function recordOf({ recordId, id: _alias, createdAt, updatedAt, ...data }: ChatRow): DataRecord<ChatData> {
  return { recordId, data, createdBy: data.userId, createdAt, updatedAt }
}
