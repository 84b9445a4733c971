import { memo, type NamedExoticComponent, useEffect, useId, useMemo, useRef } from 'react'
import type { Components } from 'react-markdown'
import type { PluggableList } from 'unified'
import { ChromeContext } from './chrome/chrome-context.js'
import type { MarkdownExtension } from './extension.js'
import { MarkdownView } from './incremental/markdown-view.js'
import { type MarkdownLabels, withDefaultLabels } from './labels.js'
import { PlainText } from './plain-text.js'
import { sameProps } from './same-props.js'
import { SelectionKeeper } from './selection-keeper.js'
import { loadHighlighter, useHighlighter } from './use-highlighter.js'
import { useSameContent } from './use-same-content.js'

export interface MarkdownProps {
  /** The Markdown text. It may come from anyone. */
  children?: string | null
  /** More text may follow, so syntax that is unfinished at the very end is closed or held back. */
  streaming?: boolean
  /**
   * Components by tag name, as in react-markdown. `pre` and `table` replace ours, chrome included; `img` is rendered
   * only once the image may load. The object may be inline, but define the components outside of render.
   */
  components?: Components
  /** `math` from `turnwire/math` and `diagrams` from `turnwire/diagrams`. */
  extensions?: readonly MarkdownExtension[]
  /** Run after the built-in GFM, line break and CJK plugins. */
  remarkPlugins?: PluggableList
  /** Run before highlighting. */
  rehypePlugins?: PluggableList
  /** False leaves code as one text, for a `code` component that highlights it itself. @default true */
  highlight?: boolean
  /** Origins such as `https://cdn.example.com` whose images load without a click. */
  allowedImageOrigins?: readonly string[]
  /** Added to the root element, beside `tw-markdown`. */
  className?: string
  /** Replaces the English words on buttons and for screen readers. */
  labels?: Partial<MarkdownLabels>
}

/** Renders untrusted, possibly still growing, GitHub Flavored Markdown with highlighted code. */
export const Markdown: NamedExoticComponent<MarkdownProps> = memo(function Markdown(props: MarkdownProps) {
  const { streaming = false, components = {}, remarkPlugins = [], rehypePlugins = [], allowedImageOrigins = [] } = props
  const { highlight = true, extensions = [] } = props
  const text = props.children ?? ''
  const id = useId()
  const settings = useSameContent({
    components,
    extensions,
    remarkPlugins,
    rehypePlugins,
    allowedImageOrigins,
    labels: props.labels,
  })
  const [view, chrome] = useMemo(() => {
    const labels = withDefaultLabels(settings.labels)
    const idPrefix = `tw-${id.replace(/\W/g, '')}-`
    const chrome = {
      labels,
      allowedImageOrigins: settings.allowedImageOrigins,
      Image: settings.components.img ?? 'img',
    }
    return [new MarkdownView({ ...settings, labels, idPrefix }), chrome] as const
  }, [settings, id])

  const highlighter = useHighlighter()
  const root = useRef<HTMLDivElement>(null)

  // Called in render, and not through a component, so that its errors are caught on the server too.
  const rendering = view.render(text, streaming, highlight ? highlighter : undefined)
  const wantsHighlighter = highlight && 'content' in rendering && rendering.wantsHighlighter
  useEffect(() => {
    if (wantsHighlighter) void loadHighlighter()
  }, [wantsHighlighter])

  return (
    <div
      ref={root}
      className={props.className ? `tw-markdown ${props.className}` : 'tw-markdown'}
      data-streaming={streaming ? '' : undefined}
    >
      <ChromeContext.Provider value={chrome}>
        <SelectionKeeper root={root}>
          {'content' in rendering ? rendering.content : <PlainText text={text} failure={rendering.failure} />}
        </SelectionKeeper>
      </ChromeContext.Provider>
    </div>
  )
}, sameProps)
