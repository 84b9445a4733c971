import type { ReactElement } from 'react'
import { IconButton } from '../icon-button.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'

interface HistoryRowProps {
  title: string
  isOpen: boolean
  isTabStop: boolean
  onOpen: () => void
  onRename: () => void
  onDelete: () => void
}

export function HistoryRow({ title, isOpen, isTabStop, onOpen, onRename, onDelete }: HistoryRowProps): ReactElement {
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
          {title}
        </span>
      </button>
      <span className="tw-chat-actions">
        <IconButton
          icon="pencil"
          label={fillLabel(labels.renameChat, { title })}
          tabIndex={tabIndex}
          onClick={onRename}
        />
        <IconButton
          icon="trash"
          label={fillLabel(labels.deleteChat, { title })}
          tabIndex={tabIndex}
          onClick={onDelete}
        />
      </span>
    </>
  )
}
