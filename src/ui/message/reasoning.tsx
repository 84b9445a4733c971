import { type ReactElement, useState } from 'react'
import { Markdown as DefaultMarkdown } from '../../markdown/index.js'
import { Icon } from '../icon.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'

interface ReasoningProps {
  text: string
  /** How long it took, where the server has said so. */
  ms?: number
  running: boolean
}

/** A line that opens to the model's reasoning. While it is closed, that text costs no parsing. */
export function Reasoning({ text, ms, running }: ReasoningProps): ReactElement {
  const { labels, locale, components, markdown } = useSettings()
  const { Markdown = DefaultMarkdown } = components
  const [opened, setOpened] = useState(false)

  function title(): string {
    if (running) return labels.thinking
    if (ms === undefined) return labels.thought
    return fillLabel(labels.thoughtFor, { seconds: Math.max(1, Math.round(ms / 1000)).toLocaleString(locale) })
  }

  return (
    <details
      className="tw-reasoning"
      data-running={running ? '' : undefined}
      onToggle={(event) => setOpened(event.currentTarget.open)}
    >
      <summary className="tw-reasoning-line">
        <bdi>{title()}</bdi>
        <Icon name="chevron" />
      </summary>
      {opened && (
        <div className="tw-reasoning-text">
          <Markdown {...markdown} labels={labels.markdown} streaming={running}>
            {text}
          </Markdown>
        </div>
      )}
    </details>
  )
}
