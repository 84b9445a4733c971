import type { ChatRow, SearchHit, UseChatsResult } from '../../react/index.js'
import { groupByDate, type Period } from './group-by-date.js'

/** A chat in the rail, or what a search found in one. */
export interface Row extends Partial<SearchHit> {
  key: string
  chat: ChatRow
}

/** The key of its label, and its rows. */
export type Group = [name: Period | 'pinned' | 'matchingChats' | 'matchingMessages', rows: Row[]]

/** The rail's groups that have rows: a search's titles and messages, or else the pinned chats and the rest by date. */
export function groupRows(list: UseChatsResult, today: number, showsPinned: boolean): Group[] {
  const groups = list.query.trim() ? groupHits(list.hits) : groupChats(list, today, showsPinned)
  return groups.filter(([, rows]) => rows.length > 0)
}

function groupHits(hits: SearchHit[]): Group[] {
  const rows = hits.map((hit) => ({ ...hit, key: hit.message ? `message ${hit.message.id}` : hit.chat.recordId }))
  return [
    ['matchingChats', rows.filter((row) => !row.message)],
    ['matchingMessages', rows.filter((row) => row.message)],
  ]
}

function groupChats(list: UseChatsResult, today: number, showsPinned: boolean): Group[] {
  // Pinned chats that came a moment later would push the others down.
  if (list.status === 'loading') return []
  const pinned = showsPinned ? list.pinned : []
  const pinnedIds = new Set(pinned.map((chat) => chat.recordId))
  const others = list.chats.filter((chat) => !pinnedIds.has(chat.recordId))
  const groups = [['pinned', pinned] as const, ...groupByDate(others, today)]
  return groups.map(([name, chats]) => [name, chats.map((chat) => ({ key: chat.recordId, chat }))])
}
