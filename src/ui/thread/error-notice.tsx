import type { ReactElement } from 'react'
import type { ChatError } from '../../schema/errors.js'
import { Icon } from '../icon.js'
import { describeError } from '../labels/index.js'
import { useSettings } from '../settings.js'

export interface ErrorNoticeProps {
  error: ChatError
  /** Absent when trying again cannot help. */
  onRetry?: () => void
  /** Present when the chat is gone and another can be opened. */
  onNewChat?: () => void
}

/** What went wrong, and the way on from there. */
export function ErrorNotice({ error, onRetry, onNewChat }: ErrorNoticeProps): ReactElement {
  const { labels } = useSettings()
  return (
    <div className="tw-error" data-code={error.code}>
      <Icon name="alert" />
      <p className="tw-error-text" role="alert">
        <bdi>{describeError(error, labels)}</bdi>
      </p>
      {onRetry && (
        <button type="button" className="tw-button" onClick={() => onRetry()}>
          {labels.retry}
        </button>
      )}
      {onNewChat && (
        <button type="button" className="tw-button" onClick={() => onNewChat()}>
          {labels.startOver}
        </button>
      )}
    </div>
  )
}
