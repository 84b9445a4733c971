import { type CSSProperties, type ReactElement, useContext, useEffect, useRef, useState } from 'react'
import { ChromeContext } from '../markdown/chrome/chrome-context.js'
import { CopyButton } from '../markdown/chrome/copy-button.js'
import type { ExtensionProps } from '../markdown/extension.js'
import { textOf } from '../markdown/text-of.js'
import type { Picture } from './draw.js'
import { useDarkPage } from './use-dark-page.js'

/** The picture of a `mermaid` code block. Until there is one, and if there can be none, it is that code block. */
export function Diagram({ node, children }: ExtensionProps): ReactElement {
  const source = textOf(node).trimEnd()
  const probe = useRef<HTMLSpanElement>(null)
  const isDark = useDarkPage(probe)
  const [drawn, setDrawn] = useState<{ source: string; picture?: Picture }>()

  useEffect(() => {
    if (isDark === undefined) return
    let isWanted = true
    import('./draw.js')
      .then(({ draw }) => draw(source, isDark))
      .catch(
        (error) => void console.error('turnwire: a diagram is shown as code, because Mermaid did not load.', error),
      )
      .then((picture) => isWanted && setDrawn({ source, picture }))
    return () => {
      isWanted = false
    }
  }, [source, isDark])

  // In a change of theme, the old picture stays until the new one is there.
  const { picture } = drawn?.source === source ? drawn : {}
  const state = picture ? 'ready' : drawn?.source === source ? 'source' : 'loading'
  return (
    <div className="tw-diagram" data-state={state} data-tw-wrap="">
      {picture ? <Figure picture={picture} source={source} onError={() => setDrawn({ source })} /> : children}
      <span ref={probe} data-tw-chrome="" />
    </div>
  )
}

interface FigureProps {
  picture: Picture
  source: string
  /** The page's content security policy may refuse the image. */
  onError: () => void
}

function Figure({ picture: { url, width, height, description }, source, onError }: FigureProps): ReactElement {
  const { labels } = useContext(ChromeContext)
  const [showsSource, setShowsSource] = useState(false)
  return (
    <div className="tw-code" data-tw-wrap="">
      <div className="tw-code-header" data-tw-chrome="">
        <span className="tw-code-language">{labels.diagram}</span>
        <button
          type="button"
          className="tw-diagram-toggle"
          aria-pressed={showsSource}
          onClick={() => setShowsSource(!showsSource)}
        >
          {labels.diagramSource}
        </button>
        <CopyButton text={source} label={labels.copy} copiedLabel={labels.copied} />
      </div>
      {showsSource ? (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard
        <pre dir="ltr" tabIndex={0}>
          <code>{source}</code>
        </pre>
      ) : (
        // biome-ignore lint/a11y/useSemanticElements: a fieldset is for form controls
        // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard
        <div className="tw-diagram-picture" dir="ltr" role="group" aria-label={labels.diagram} tabIndex={0}>
          <img
            src={url}
            alt={description ? `${labels.diagram}: ${description}` : labels.diagram}
            style={{ '--tw-diagram-width': `${width}px`, aspectRatio: `${width} / ${height}` } as CSSProperties}
            onError={onError}
          />
        </div>
      )}
    </div>
  )
}
