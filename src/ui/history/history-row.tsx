import type { ReactElement } from 'react'
import type { SearchHit } from '../../react/index.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { type MenuItem, RowMenu } from './row-menu.js'
import { Snippet } from './snippet.js'

interface HistoryRowProps {
  title: string
  /** The title with a search's matches marked. */
  snippet?: SearchHit['snippet']
  isOpen: boolean
  isTabStop: boolean
  menu: MenuItem[]
  onOpen: () => void
}

export function HistoryRow({ title, snippet, isOpen, isTabStop, menu, onOpen }: HistoryRowProps): ReactElement {
  const { labels } = useSettings()
  const tabIndex = isTabStop ? 0 : -1
  return (
    <>
      <button
        type="button"
        className="tw-chat-open"
        // Not the bare title: a chat may well be called "Stop".
        aria-label={fillLabel(labels.openChat, { title })}
        aria-current={isOpen ? 'page' : undefined}
        tabIndex={tabIndex}
        onClick={onOpen}
      >
        <span className="tw-chat-title" dir="auto">
          {snippet ? <Snippet pieces={snippet} /> : title}
        </span>
      </button>
      <RowMenu label={fillLabel(labels.chatOptions, { title })} tabIndex={tabIndex} items={menu} />
    </>
  )
}
