import { type ReactElement, useContext, useRef, useState } from 'react'
import type { ChatMessage } from '../../react/index.js'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { MessageAttachments } from '../attachments/message-attachments.js'
import type { ChatLabels } from '../labels/index.js'
import { onDemand } from '../on-demand.js'
import { useSettings } from '../settings.js'
import { ThreadContext } from '../thread/thread-context.js'
import { Answer } from './answer.js'
import { cutoffOf } from './message-blocks.js'
import { MessageFooter } from './message-footer.js'
import { Note } from './note.js'

export interface MessageProps {
  message: ChatMessage
}

const CUTOFF_LABELS = {
  length: 'cutoffLength',
  'content-filter': 'cutoffContentFilter',
  'max-steps': 'cutoffMaxSteps',
} as const

const MessageEditor = onDemand(async () => (await import('./message-editor.js')).MessageEditor)

/**
 * One message: an answer as Markdown, tool rows and images, anything else as plain text. Within a `Thread` it also has
 * its actions.
 */
export function Message({ message }: MessageProps): ReactElement {
  const { labels } = useSettings()
  const thread = useContext(ThreadContext)
  const { id, role, status, content } = message
  const problem = problemOf(message, labels)

  const article = useRef<HTMLElement>(null)
  const [editor, setEditor] = useState<'open' | 'closed'>()
  useBeforePaint(() => {
    if (editor === 'closed' && document.activeElement === document.body)
      article.current?.querySelector('.tw-actions [data-icon=pencil]')?.parentElement?.focus({ preventScroll: true })
  }, [editor])
  if (thread?.refused?.messageId === id && editor !== 'open') setEditor('open')

  return (
    <article
      ref={article}
      className="tw-message"
      aria-label={labels[role]}
      data-role={role}
      data-message-id={id}
      data-status={status}
    >
      {role === 'user' && <MessageAttachments parts={message.parts} />}
      {role === 'assistant' ? (
        <Answer message={message} />
      ) : (
        <p className="tw-bubble" dir="auto">
          {content.trim() && content}
        </p>
      )}
      {editor === 'open' && thread && (
        <MessageEditor message={message} thread={thread} onClose={() => setEditor('closed')} />
      )}
      {problem && <Note icon="info" text={problem} />}
      <MessageFooter message={message} onEdit={() => setEditor('open')}>
        {status === 'queued' && <Note text={labels.queued} />}
        {status === 'stopped' && <Note icon="stopped" text={labels.stopped} />}
      </MessageFooter>
    </article>
  )
}

function problemOf({ status, parts }: ChatMessage, labels: ChatLabels): string | undefined {
  if (status === 'interrupted') return labels.interrupted
  if (status === 'error') return labels.failed
  const cutoff = cutoffOf(parts)
  return cutoff && labels[CUTOFF_LABELS[cutoff]]
}
