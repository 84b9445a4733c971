import type { ReactElement } from 'react'
import { CopyButton } from '../../markdown/copy-button.js'
import { Markdown as DefaultMarkdown } from '../../markdown/index.js'
import type { ChatMessage } from '../../react/index.js'
import { Icon } from '../icon.js'
import type { ChatLabels } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { ImagePart } from './image-part.js'
import { blocksOf, cutoffOf } from './message-blocks.js'
import { ToolPart } from './tool-part.js'

export interface MessageProps {
  message: ChatMessage
}

const CUTOFF_LABELS = {
  length: 'cutoffLength',
  'content-filter': 'cutoffContentFilter',
  'max-steps': 'cutoffMaxSteps',
} as const

/** One message: an answer as Markdown, tool rows and images, anything else as plain text. */
export function Message({ message }: MessageProps): ReactElement {
  const { labels } = useSettings()
  const { id, role, status } = message
  const note = noteOn(message, labels)
  return (
    <article
      className="tw-message"
      aria-label={labels[role]}
      data-role={role}
      data-message-id={id}
      data-status={status}
    >
      {role === 'assistant' ? (
        <Answer message={message} />
      ) : (
        <p className="tw-bubble" dir="auto">
          {message.content}
        </p>
      )}
      <div className="tw-message-footer">
        {note && (
          <p className="tw-note">
            {role === 'assistant' && <Icon name={status === 'stopped' ? 'stopped' : 'info'} />}
            {note}
          </p>
        )}
        {status !== 'streaming' && status !== 'queued' && message.content !== '' && (
          <div className="tw-actions">
            <CopyButton text={() => textToCopy(message)} label={labels.copy} copiedLabel={labels.copied} />
          </div>
        )}
      </div>
    </article>
  )
}

function Answer({ message }: MessageProps): ReactElement {
  const { labels, components, markdown } = useSettings()
  const { Markdown = DefaultMarkdown } = components
  const blocks = blocksOf(message.parts)
  const streaming = message.status === 'streaming'
  return (
    <div className="tw-answer">
      {blocks.map((block) => {
        if (block.type === 'tool') return <ToolPart key={block.key} part={block.part} live={streaming} />
        if (block.type === 'image') return <ImagePart key={block.key} url={block.url} />
        if (block.type === 'compaction')
          return (
            <p key={block.key} className="tw-note">
              <Icon name="info" />
              {labels.compacted}
            </p>
          )
        return (
          <Markdown
            key={block.key}
            {...markdown}
            labels={labels.markdown}
            streaming={streaming && block === blocks.at(-1)}
          >
            {block.text}
          </Markdown>
        )
      })}
    </div>
  )
}

function noteOn({ status, parts }: ChatMessage, labels: ChatLabels): string | undefined {
  if (status === 'queued' || status === 'stopped' || status === 'interrupted') return labels[status]
  if (status === 'error') return labels.failed
  const cutoff = cutoffOf(parts)
  return cutoff && labels[CUTOFF_LABELS[cutoff]]
}

/** `content` runs the text before a tool call straight into the text after it. */
function textToCopy({ parts }: ChatMessage): string {
  return blocksOf(parts)
    .flatMap((block) => (block.type === 'text' ? block.text : []))
    .join('\n\n')
}
