import type { ReactElement, ReactNode } from 'react'
import { Markdown as DefaultMarkdown } from '../../markdown/index.js'
import type { ChatMessage } from '../../react/index.js'
import { onDemand } from '../on-demand.js'
import { useSettings } from '../settings.js'
import { ToolPart } from '../tool-calls/tool-part.js'
import { ImagePart } from './image-part.js'
import { type Block, blocksOf } from './message-blocks.js'
import { Note } from './note.js'

const Reasoning = onDemand(async () => (await import('./reasoning.js')).Reasoning)
const Sources = onDemand(async () => (await import('./sources.js')).Sources)

/** An answer's parts in their order, and its sources after them. */
export function Answer({ message: { parts, status } }: { message: ChatMessage }): ReactElement {
  const { labels, features, components, markdown } = useSettings()
  const { Markdown = DefaultMarkdown } = components
  const blocks = blocksOf(parts)
  const sources = features.sources ? parts.filter((part) => part.type === 'source') : []
  const streaming = status === 'streaming'

  function show(block: Block): ReactNode {
    const { key } = block
    switch (block.type) {
      case 'tool':
        return <ToolPart key={key} part={block.part} approval={block.approval} live={streaming} />
      case 'image':
        return <ImagePart key={key} url={block.url} />
      case 'compaction':
        return <Note key={key} icon="info" text={labels.compacted} />
      case 'reasoning':
        return (
          features.reasoning && (
            <Reasoning
              key={key}
              text={block.text}
              ms={block.ms}
              running={streaming && block.isLast === true}
              fallback={<div className="tw-reasoning" />}
            />
          )
        )
      case 'text':
        return (
          <Markdown key={key} {...markdown} labels={labels.markdown} streaming={streaming && block === blocks.at(-1)}>
            {block.text}
          </Markdown>
        )
    }
  }

  return (
    <div className="tw-answer">
      {blocks.map(show)}
      {sources.length > 0 && <Sources sources={sources} fallback={<div className="tw-sources" />} />}
    </div>
  )
}
