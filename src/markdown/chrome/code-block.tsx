import { type ComponentProps, memo, type ReactElement, useContext, useRef } from 'react'
import type { ExtraProps } from 'react-markdown'
import { languageOf } from '../language-of.js'
import { ChromeContext } from './chrome-context.js'
import { CopyButton } from './copy-button.js'

/** A `pre` under a header with its language and a copy button. */
export function CodeBlock({ node, ...props }: ComponentProps<'pre'> & ExtraProps): ReactElement {
  const pre = useRef<HTMLPreElement>(null)
  return (
    <div className="tw-code" dir="ltr" data-tw-wrap="">
      <CodeHeader language={languageOf(node?.children[0])} pre={pre} />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard */}
      <pre ref={pre} tabIndex={0} {...props} />
    </div>
  )
}

interface CodeHeaderProps {
  language: string | undefined
  pre: { current: HTMLElement | null }
}

const CodeHeader = memo(function CodeHeader({ language, pre }: CodeHeaderProps): ReactElement {
  const { labels } = useContext(ChromeContext)
  // Without the final line break, which would run a command as soon as it is pasted into a shell.
  const code = (): string => (pre.current?.textContent ?? '').replace(/\n$/, '')
  return (
    <div className="tw-code-header" data-tw-chrome="">
      <span className="tw-code-language">{language}</span>
      <CopyButton text={code} label={labels.copy} copiedLabel={labels.copied} />
    </div>
  )
})
