import { type ReactElement, type UIEvent, useId, useRef, useState } from 'react'
import { type ChatRow, useChats } from '../../react/index.js'
import { useLatest } from '../../react/use-latest.js'
import { MAX_QUERY_LENGTH } from '../../schema/search.js'
import { Icon } from '../icon.js'
import { useSettings } from '../settings.js'
import { DeleteDialog } from './delete-dialog.js'
import { groupRows, type Row } from './group-rows.js'
import { HistoryRow } from './history-row.js'
import { HitRow } from './hit-row.js'
import { ListEnd } from './list-end.js'
import { RenameField } from './rename-field.js'
import { useRowActions } from './use-row-actions.js'
import { useRowFocus } from './use-row-focus.js'
import { useToday } from './use-today.js'

export interface ChatHistoryProps {
  /** The open chat; null for a new one. */
  chatId: string | null
  /** A chat was chosen; null for "New chat". `target` is the message to jump to, if a search led there. */
  onSelect: (chatId: string | null, target?: { messageId: string }) => void
  onDeleted?: (chatId: string) => void
}

/** The user's chats by date, with new chat, search, pin, rename, export, delete and paging. */
export function ChatHistory({ chatId, onSelect, onDeleted }: ChatHistoryProps): ReactElement {
  const { labels, features } = useSettings()
  const list = useChats()
  if (!features.search && list.query !== '') list.search('')
  const today = useToday()
  const id = useId()
  const nav = useRef<HTMLElement>(null)
  const scroller = useRef<HTMLDivElement>(null)
  const { focusedKey, handlers } = useRowFocus(nav)
  const [deleting, setDeleting] = useState<ChatRow>()
  const { menuOf, editingId, rename, saving, problem } = useRowActions(list, setDeleting)
  const latestOnDeleted = useLatest(onDeleted)

  async function remove({ recordId }: ChatRow): Promise<void> {
    await list.remove(recordId)
    setDeleting(undefined)
    latestOnDeleted.current?.(recordId)
  }

  function search(query: string): void {
    list.search(query)
    if (scroller.current) scroller.current.scrollTop = 0
  }

  function loadMoreNearEnd({ currentTarget: { scrollHeight, scrollTop, clientHeight } }: UIEvent): void {
    if (list.status === 'ready' && scrollHeight - scrollTop < clientHeight * 1.5) void list.loadMore()
  }

  const groups = today === undefined ? [] : groupRows(list, today, features.pin)
  // The rows are one stop for Tab, or a long history would stand between the reader and the chat.
  const keys = groups.flatMap(([, rows]) => rows.map((row) => row.key))
  const tabStop = [focusedKey, chatId].find((key) => key && keys.includes(key)) ?? keys[0]

  function renderRow({ key, chat, message, snippet }: Row): ReactElement {
    if (message && snippet) {
      const open = (): void => onSelect(chat.recordId, { messageId: message.id })
      return (
        <li key={key} data-row={key}>
          <HitRow hit={{ chat, snippet }} isTabStop={key === tabStop} onOpen={open} />
        </li>
      )
    }
    const newTitle = saving?.id === chat.recordId ? saving.title : undefined
    return (
      <li key={key} className="tw-chat" data-row={key} data-chat-id={chat.recordId}>
        {chat.recordId === editingId ? (
          <RenameField title={chat.title} onDone={(title) => rename(chat, title)} />
        ) : (
          <HistoryRow
            title={newTitle ?? (chat.title || labels.untitled)}
            snippet={newTitle ? undefined : snippet}
            isOpen={chat.recordId === chatId}
            isTabStop={key === tabStop}
            menu={menuOf(chat)}
            onOpen={() => onSelect(chat.recordId)}
          />
        )}
      </li>
    )
  }

  return (
    <nav ref={nav} className="tw-history" aria-label={labels.history} {...handlers}>
      <button type="button" className="tw-new-chat" onClick={() => onSelect(null)}>
        <Icon name="compose" />
        {labels.newChat}
      </button>
      {features.search && (
        <div className="tw-search">
          <Icon name="search" />
          <input
            className="tw-search-input"
            type="search"
            aria-label={labels.search}
            placeholder={labels.search}
            maxLength={MAX_QUERY_LENGTH}
            value={list.query}
            onChange={(event) => search(event.target.value)}
          />
        </div>
      )}
      {problem && (
        <p className="tw-history-problem" role="alert">
          {problem}
        </p>
      )}
      <div ref={scroller} className="tw-chats" onScroll={loadMoreNearEnd}>
        {groups.map(([name, rows]) => (
          <div key={name} className="tw-period">
            <h2 id={`${id}-${name}`} className="tw-period-name">
              {labels[name]}
            </h2>
            <ul className="tw-period-chats" aria-labelledby={`${id}-${name}`}>
              {rows.map(renderRow)}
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
