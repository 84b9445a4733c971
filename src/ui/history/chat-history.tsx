import { type ReactElement, type UIEvent, useId, useRef, useState } from 'react'
import { type ChatRow, type UseChatsResult, useChats } from '../../react/index.js'
import { useLatest } from '../../react/use-latest.js'
import type { ChatError } from '../../schema/errors.js'
import { Icon } from '../icon.js'
import { describeError, fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { DeleteDialog } from './delete-dialog.js'
import { groupByDate } from './group-by-date.js'
import { HistoryRow } from './history-row.js'
import { RenameField } from './rename-field.js'
import { useRowFocus } from './use-row-focus.js'
import { useToday } from './use-today.js'

export interface ChatHistoryProps {
  /** The open chat; null for a new one. */
  chatId: string | null
  /** A chat was chosen; null for "New chat". */
  onSelect: (chatId: string | null) => void
  onDeleted?: (chatId: string) => void
}

/** The user's chats by date, with new chat, search, rename, delete and paging. */
export function ChatHistory({ chatId, onSelect, onDeleted }: ChatHistoryProps): ReactElement {
  const { labels } = useSettings()
  const list = useChats()
  const today = useToday()
  const id = useId()
  const nav = useRef<HTMLElement>(null)
  const { focusedId, handlers } = useRowFocus(nav)
  const [editingId, setEditingId] = useState<string>()
  const [saving, setSaving] = useState<{ id: string; title: string }>()
  const [renameError, setRenameError] = useState<ChatError>()
  const [deleting, setDeleting] = useState<ChatRow>()
  const latestOnDeleted = useLatest(onDeleted)

  function rename(chat: ChatRow, title: string): void {
    setEditingId(undefined)
    setRenameError(undefined)
    if (title === '' || title === chat.title) return
    const change = { id: chat.recordId, title }
    setSaving(change)
    list
      .rename(chat.recordId, title)
      .catch(setRenameError)
      .finally(() => setSaving((current) => (current === change ? undefined : current)))
  }

  async function remove({ recordId }: ChatRow): Promise<void> {
    await list.remove(recordId)
    setDeleting(undefined)
    latestOnDeleted.current?.(recordId)
  }

  function loadMoreNearEnd({ currentTarget: { scrollHeight, scrollTop, clientHeight } }: UIEvent): void {
    if (list.status === 'ready' && scrollHeight - scrollTop < clientHeight * 1.5) void list.loadMore()
  }

  // The rows are one stop for Tab, or a long history would stand between the reader and the chat.
  const isListed = (wanted: string | null | undefined): boolean => list.chats.some((chat) => chat.recordId === wanted)
  const tabStop = [focusedId, chatId].find(isListed) ?? list.chats[0]?.recordId

  const renderRow = (chat: ChatRow): ReactElement => (
    <li key={chat.recordId} className="tw-chat" data-chat-id={chat.recordId}>
      {chat.recordId === editingId ? (
        <RenameField title={chat.title} onDone={(title) => rename(chat, title)} />
      ) : (
        <HistoryRow
          title={saving?.id === chat.recordId ? saving.title : chat.title || labels.untitled}
          isOpen={chat.recordId === chatId}
          isTabStop={chat.recordId === tabStop}
          onOpen={() => onSelect(chat.recordId)}
          onRename={() => setEditingId(chat.recordId)}
          onDelete={() => setDeleting(chat)}
        />
      )}
    </li>
  )

  return (
    <nav ref={nav} className="tw-history" aria-label={labels.history} {...handlers}>
      <button type="button" className="tw-new-chat" onClick={() => onSelect(null)}>
        <Icon name="compose" />
        {labels.newChat}
      </button>
      <div className="tw-search">
        <Icon name="search" />
        <input
          className="tw-search-input"
          type="search"
          aria-label={labels.search}
          placeholder={labels.search}
          value={list.query}
          onChange={(event) => list.search(event.target.value)}
        />
      </div>
      {renameError && (
        <p className="tw-history-problem" role="alert">
          {fillLabel(labels.renameFailed, { reason: describeError(renameError, labels) })}
        </p>
      )}
      <div className="tw-chats" onScroll={loadMoreNearEnd}>
        {today !== undefined &&
          groupByDate(list.chats, today).map(([period, chats]) => (
            <div key={period} className="tw-period">
              <h2 id={`${id}-${period}`} className="tw-period-name">
                {labels[period]}
              </h2>
              <ul className="tw-period-chats" aria-labelledby={`${id}-${period}`}>
                {chats.map(renderRow)}
              </ul>
            </div>
          ))}
        <ListEnd list={list} />
      </div>
      {deleting && (
        <DeleteDialog
          title={deleting.title || labels.untitled}
          onConfirm={() => remove(deleting)}
          onClose={() => setDeleting(undefined)}
        />
      )}
    </nav>
  )
}

/** What follows the rows: why there are none, or the way to more. */
function ListEnd({ list }: { list: UseChatsResult }): ReactElement {
  const { labels } = useSettings()
  const searching = list.query.trim() !== ''
  const failed = list.status === 'error'
  const loading = !failed && (list.status === 'loading' || (searching && list.hasMore))
  const nothing = searching ? labels.noMatches : labels.noChats
  const text = failed ? labels.historyFailed : loading ? labels.loading : list.chats.length === 0 && nothing
  return (
    <div className="tw-chats-end" data-loading={loading ? '' : undefined}>
      <p className="tw-chats-status" aria-live="polite">
        {text}
      </p>
      {failed && (
        <button type="button" className="tw-button" onClick={list.refresh}>
          {labels.reloadHistory}
        </button>
      )}
      {!text && list.hasMore && (
        <button type="button" className="tw-button" aria-disabled={list.loadingMore} onClick={list.loadMore}>
          {list.loadingMore ? labels.loading : labels.moreChats}
        </button>
      )}
    </div>
  )
}
