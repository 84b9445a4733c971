import type { ReactNode } from 'react'
import type { Components } from 'react-markdown'
import { CodeBlock } from '../chrome/code-block.js'
import { GatedImage } from '../chrome/gated-image.js'
import { ScrollingTable } from '../chrome/scrolling-table.js'
import type { Highlight } from '../highlighter.js'
import { OverLimit } from '../limits.js'
import { createProcessor, type MarkdownProcessor, type ProcessorSettings } from '../parse/create-processor.js'
import { Decorator } from './decorator.js'
import { GrowingTree } from './growing-tree.js'
import { Renderer } from './renderer.js'

interface ViewSettings extends ProcessorSettings {
  components: Components
}

/** Either what to show, or that the text must be shown plain: because of a `failure`, or else a limit. */
type Rendering = { content: ReactNode; wantsHighlighter: boolean } | { failure?: string }

interface Steps {
  tree: GrowingTree
  decorator: Decorator
  renderer: Renderer
}

/**
 * Text to React elements, remembering the work done for the text before. It is only a cache: what it gives does not
 * depend on which texts came earlier, so a render that React discards does no harm.
 */
export class MarkdownView {
  private steps?: Steps
  private processor?: MarkdownProcessor
  private last?: { text: string; streaming: boolean; rendering: Rendering }
  /** A text that was past a limit; so is all that starts with it. */
  private refused?: string

  constructor(private readonly settings: ViewSettings) {}

  render(text: string, streaming: boolean, highlight: Highlight | undefined): Rendering {
    const { last, steps, refused } = this
    const hasOtherHighlighter = steps !== undefined && steps.decorator.highlight !== highlight
    const needsColour = hasOtherHighlighter && steps.decorator.wantsHighlighter
    if (last?.text === text && last.streaming === streaming && !needsColour) return last.rendering
    if (streaming && refused !== undefined && text.slice(0, refused.length) === refused) return {}
    if (hasOtherHighlighter) this.steps = undefined
    this.last = { text, streaming, rendering: this.attempt(text, streaming, highlight) }
    return this.last.rendering
  }

  private attempt(text: string, streaming: boolean, highlight: Highlight | undefined): Rendering {
    try {
      this.steps ??= this.createSteps(highlight)
      const { tree, decorator, renderer } = this.steps
      const root = tree.update(text, streaming)
      decorator.decorate(root, streaming)
      return { content: renderer.render(root), wantsHighlighter: decorator.wantsHighlighter }
    } catch (error) {
      this.steps = undefined
      if (!(error instanceof OverLimit)) return { failure: String(error) }
      this.refused = text
      return {}
    }
  }

  private createSteps(highlight: Highlight | undefined): Steps {
    const { components, extensions, remarkPlugins, rehypePlugins } = this.settings
    this.processor ??= createProcessor(this.settings)
    const all = {
      ...Object.fromEntries(extensions.map(({ tagName, Component }) => [tagName, Component])),
      ...components,
      pre: components.pre ?? CodeBlock,
      table: components.table ?? ScrollingTable,
      img: GatedImage,
    }
    return {
      tree: new GrowingTree(this.processor, remarkPlugins.length + rehypePlugins.length > 0, extensions),
      decorator: new Decorator(highlight, !components.pre && !components.code),
      renderer: new Renderer(all, components),
    }
  }
}
