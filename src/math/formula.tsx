import { type ReactElement, useContext, useEffect, useMemo, useRef, useState } from 'react'
import { ChromeContext } from '../markdown/chrome/chrome-context.js'
import type { ExtensionProps } from '../markdown/extension.js'
import { textOf } from '../markdown/text-of.js'
import { texOf } from './delimiters.js'
import { useTypesetter } from './use-typesetter.js'

/** A typeset formula, or else its source. While KaTeX loads, the source keeps its place unseen. */
export function Formula({ node }: ExtensionProps): ReactElement {
  const source = textOf(node)
  const isDisplay = Boolean(node.properties.dataDisplay)
  const typesetter = useTypesetter()
  const html = useMemo(() => {
    const tex = texOf(source)
    const __html = tex !== undefined && typeof typesetter === 'function' && typesetter(tex, isDisplay)
    return __html ? { __html } : undefined
  }, [source, isDisplay, typesetter])

  if (html) return <Typeset html={html} isDisplay={isDisplay} />
  return (
    <span
      className="tw-math"
      dir="ltr"
      data-display={isDisplay ? '' : undefined}
      data-state={typesetter === 'loading' ? 'loading' : 'source'}
    >
      <code>{source}</code>
    </span>
  )
}

/** One that is wider than the text scrolls, and only then is a stop for the keyboard. */
function Typeset({ html, isDisplay }: { html: { __html: string }; isDisplay: boolean }): ReactElement {
  const { labels } = useContext(ChromeContext)
  const box = useRef<HTMLSpanElement>(null)
  const [scrolls, setScrolls] = useState(false)

  useEffect(() => {
    const element = box.current
    if (!element || typeof ResizeObserver === 'undefined') return
    const observer = new ResizeObserver(() => setScrolls(element.scrollWidth > element.clientWidth))
    for (const each of [element, ...element.children]) observer.observe(each)
    return () => observer.disconnect()
  }, [])

  return (
    <span
      ref={box}
      className="tw-math"
      dir="ltr"
      data-display={isDisplay ? '' : undefined}
      data-state="ready"
      {...(scrolls && { tabIndex: 0, role: 'group', 'aria-label': labels.formula })}
    >
      {/* biome-ignore lint/security/noDangerouslySetInnerHtml: KaTeX escapes the text, and trusts none of its commands */}
      <span dangerouslySetInnerHTML={html} />
    </span>
  )
}
