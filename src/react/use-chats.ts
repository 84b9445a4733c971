import { useEffect, useMemo, useState } from 'react'
import { RECENT_CHATS } from '../client/chat-actions.js'
import type { ChatActions, ChatRow, SearchHit } from '../client/index.js'
import { CHATS, chatRowOf } from '../schema/chat.js'
import { useClient } from './record-scope.js'
import { useLive } from './use-live.js'
import { type UseQueryResult, useQuery } from './use-query.js'

/** During a search, `status`, `error`, `refresh` and paging are those of the search. */
export interface UseChatsResult extends Omit<ChatActions, 'createSearch'>, Omit<UseQueryResult, 'records'> {
  /** The most recently changed first, pinned or not; during a search, those whose title matches. */
  chats: ChatRow[]
  /** The pinned chats, also those beyond the pages that are loaded. */
  pinned: ChatRow[]
  /** What the search has found: titles first, then messages. */
  hits: SearchHit[]
  /** The text that is being searched for. */
  query: string
  /** Finds the titles and messages that have every word of `query`, whatever their case and accents; `''` ends it. */
  search(query: string): void
}

/** The user's chats, live. */
export function useChats(): UseChatsResult {
  const client = useClient()
  const { createSearch, ...actions } = client.chats
  const { records, ...list } = useQuery(CHATS, RECENT_CHATS)
  const pins = useQuery(CHATS, { where: { pinned: true }, orderBy: 'updatedAt', orderDir: 'desc' })

  const [query, search] = useState('')
  const finder = useMemo(createSearch, [createSearch])
  useEffect(() => finder.setText(query), [finder, query])
  const { text, hits, ...found } = useLive(finder)

  const recent = useMemo(() => records.map(chatRowOf), [records])
  const pinned = useMemo(() => pins.records.map(chatRowOf), [pins.records])
  const titled = useMemo(() => hits.filter((hit) => !hit.message).map((hit) => hit.chat), [hits])
  const always = { ...actions, pinned, hits, query, search }

  if (query.trim() !== '') {
    const status = text === query.trim() ? found.status : 'loading'
    return { ...always, ...found, status, chats: titled, loadMore: finder.loadMore, refresh: finder.refresh }
  }
  const status = list.status === 'ready' && pins.status === 'loading' ? 'loading' : list.status
  return { ...always, ...list, status, chats: recent, refresh }

  async function refresh(): Promise<void> {
    await Promise.all([list.refresh(), pins.refresh()])
  }
}
