import { memo, type NamedExoticComponent, type ReactElement, useRef, useState } from 'react'
import { useBeforePaint } from '../../react/use-before-paint.js'
import type { SourcePart } from '../../schema/parts.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { type Citation, citeSources } from './cite-sources.js'

const FIRST_SHOWN = 4

interface SourcesProps {
  sources: SourcePart[]
}

function SourceList({ sources }: SourcesProps): ReactElement {
  const { labels, locale } = useSettings()
  const [expanded, setExpanded] = useState(false)
  const list = useRef<HTMLOListElement>(null)
  const citations = citeSources(sources)
  // "1 more" would take the room of the one that it hides.
  const shown = expanded || citations.length <= FIRST_SHOWN + 1 ? citations : citations.slice(0, FIRST_SHOWN)
  const hidden = citations.length - shown.length

  useBeforePaint(() => {
    if (expanded) list.current?.querySelectorAll<HTMLElement>('.tw-source')[FIRST_SHOWN]?.focus()
  }, [expanded])

  return (
    <ol ref={list} className="tw-sources" aria-label={labels.sources}>
      {shown.map((citation, at) => (
        <li key={citation.key} className="tw-source-item">
          <Source citation={citation} number={(at + 1).toLocaleString(locale)} />
        </li>
      ))}
      {hidden > 0 && (
        <li className="tw-source-item">
          <button type="button" className="tw-source" onClick={() => setExpanded(true)}>
            <bdi>{fillLabel(labels.moreSources, { count: hidden.toLocaleString(locale) })}</bdi>
          </button>
        </li>
      )}
    </ol>
  )
}

function Source({ citation: { title, href, host }, number }: { citation: Citation; number: string }): ReactElement {
  const { labels } = useSettings()
  const name = title ?? host ?? href ?? labels.untitledSource
  const content = (
    <>
      <span className="tw-source-number">{number}</span> <bdi className="tw-source-title">{name}</bdi>{' '}
      {host && host !== name && (
        <span className="tw-source-host">
          <bdi dir="ltr">{host}</bdi>
        </span>
      )}
    </>
  )
  return href ? (
    <a className="tw-source" href={href} title={title ?? href} target="_blank" rel="noopener noreferrer">
      {content}
    </a>
  ) : (
    <span className="tw-source" title={title} tabIndex={-1}>
      {content}
    </span>
  )
}

/** What an answer draws on, numbered. Nothing is fetched from a source, not even an icon. */
export const Sources: NamedExoticComponent<SourcesProps> = memo(
  SourceList,
  (before, { sources }) =>
    before.sources.length === sources.length && before.sources.every((source, at) => source === sources[at]),
)
