import type { Element } from 'hast'
import { type ComponentProps, type CSSProperties, type ReactElement, useContext } from 'react'
import type { ExtraProps } from 'react-markdown'
import { ChromeContext } from './chrome-context.js'

/** A table that scrolls sideways, by pointer or keyboard, when its columns do not fit. */
export function ScrollingTable({ node, ...props }: ComponentProps<'table'> & ExtraProps): ReactElement {
  const { labels } = useContext(ChromeContext)
  // The stylesheet sizes columns by their number and not their content, so that arriving rows do not move them.
  const style = { '--tw-table-columns': countColumns(node) } as CSSProperties
  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset is for form controls
    <div
      className="tw-table"
      role="group"
      aria-label={labels.table}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard
      tabIndex={0}
      dir={props.dir}
      style={style}
      data-tw-wrap=""
    >
      <table {...props} />
    </div>
  )
}

function countColumns(node: Element | undefined): number {
  if (!node) return 1
  const children = node.children.filter((child) => child.type === 'element')
  return node.tagName === 'tr' ? children.length : countColumns(children[0])
}
