import { CHATS, type ChatRow, chatRowOf, MESSAGES, messageRowOf } from '../../schema/chat.js'
import type { SearchHit, SearchPage } from '../../schema/search.js'
import type { Store, TextQuery } from '../../store/store.js'
import { getChat } from '../history.js'
import { snippetOf, withoutMarkup } from './snippet.js'

/** `t` among the titles or `m` among the messages, and the store's place there. */
export const CURSOR = /^[tm]\d{0,16}$/

/** A page of the titles that match, and after them the messages. */
export async function searchHistory(store: Store, query: TextQuery, cursor = 't'): Promise<SearchPage> {
  const from = { ...query, before: cursor.length > 1 ? Number(cursor.slice(1)) : undefined }
  if (cursor.startsWith('m')) return searchMessages(store, from)
  const titles = await searchTitles(store, from)
  if (titles.nextCursor) return titles
  const messages = await searchMessages(store, { ...query, limit: query.limit - titles.hits.length })
  return { ...messages, hits: [...titles.hits, ...messages.hits] }
}

async function searchTitles(store: Store, query: TextQuery): Promise<SearchPage> {
  const { records, next } = await store.search(CHATS, query)
  const hits = records
    .map(chatRowOf)
    .map((chat) => ({ chat: withoutSummary(chat), snippet: snippetOf(chat.title, query.text, true) }))
  return { hits, nextCursor: next === undefined ? undefined : `t${next}` }
}

async function searchMessages(store: Store, query: TextQuery): Promise<SearchPage> {
  const { records, next } = await store.search(MESSAGES, query)
  const chats = new Map<string, ChatRow | null>()
  const hits: SearchHit[] = []
  for (const { recordId: id, chatId, role, content, createdAt } of records.map(messageRowOf)) {
    const chat = chats.get(chatId) ?? (await getChat(store, chatId, query.userId))
    chats.set(chatId, chat)
    if (!chat) continue
    const written = snippetOf(content, query.text)
    const snippet = role === 'assistant' ? withoutMarkup(written) : written
    hits.push({ chat: withoutSummary(chat), message: { id, role, createdAt }, snippet })
  }
  return { hits, nextCursor: next === undefined ? undefined : `m${next}` }
}

function withoutSummary({ compactedSummary: _long, ...chat }: ChatRow): ChatRow {
  return chat
}
