import type { Element } from 'hast'
import type { Root } from 'mdast'
import type { Extension as TreeExtension } from 'mdast-util-from-markdown'
import type { Extension as SyntaxExtension } from 'micromark-util-types'
import type { ComponentType, ReactNode } from 'react'

/**
 * `math` or `diagrams`. Unlike a plugin, an extension looks at no more than one block, so rendering stays incremental.
 * Its fields are internal, and may change in any release.
 */
export interface MarkdownExtension {
  syntax?: SyntaxExtension
  nodes: TreeExtension
  /** Where syntax starts that is unfinished at the end of a growing text. `tree` is the text's parse. */
  unfinishedAt?(text: string, tree: Root): number | undefined
  /** What its nodes become, and what renders that. */
  tagName: string
  Component: ComponentType<ExtensionProps>
}

export interface ExtensionProps {
  node: Element
  children?: ReactNode
}
