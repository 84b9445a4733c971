import type { Root as HastRoot } from 'hast'
import type { Nodes, Root } from 'mdast'
import { newlineToBreak } from 'mdast-util-newline-to-break'
import { type Options, toHast } from 'mdast-util-to-hast'
import remarkBreaks from 'remark-breaks'
import remarkCjkFriendly from 'remark-cjk-friendly/parseOnly'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { type PluggableList, unified } from 'unified'
import type { MarkdownExtension } from '../extension.js'
import type { MarkdownLabels } from '../labels.js'
import { remarkLimits } from '../limits.js'
import { parseBuiltIn } from './parse-builtin.js'
import { rehypeAttributes } from './rehype-attributes.js'
import { rehypeRawText } from './rehype-raw-text.js'
import { remarkGfm } from './remark-gfm.js'

export interface ProcessorSettings {
  extensions: readonly MarkdownExtension[]
  remarkPlugins: PluggableList
  rehypePlugins: PluggableList
  /** Makes the ids of footnotes unique on the page. */
  idPrefix: string
  labels: MarkdownLabels
}

export interface MarkdownProcessor {
  parse(source: string): Root
  /** Runs the plugins, which may change `tree`. */
  toHast(tree: Root, source: string): HastRoot
}

/** The steps of react-markdown, set up once for a message and not for each token. */
export function createProcessor({
  extensions,
  remarkPlugins,
  rehypePlugins,
  idPrefix,
  labels,
}: ProcessorSettings): MarkdownProcessor {
  const options: Options = {
    allowDangerousHtml: true,
    clobberPrefix: idPrefix,
    footnoteLabel: labels.footnotes,
    footnoteLabelProperties: { className: ['tw-footnotes-heading'] },
    footnoteBackLabel: (index, use) => `${labels.backToReference} ${index + 1}${use > 1 ? `-${use}` : ''}`,
  }
  const [convertRaw, setAttributes] = [rehypeRawText(), rehypeAttributes({ idPrefix, labels })]
  const finish = (tree: HastRoot): HastRoot => {
    convertRaw(tree)
    setAttributes(tree)
    return tree
  }

  if (remarkPlugins.length + rehypePlugins.length === 0) {
    // The same steps called directly: on an update's few nodes, running a pipeline costs more than its work.
    const convert = (tree: Root): HastRoot => {
      if (hasLineBreak(tree)) newlineToBreak(tree)
      return finish(toHast(tree, options) as HastRoot)
    }
    return { parse: (source) => parseBuiltIn(source, extensions), toHast: convert }
  }

  const processor = unified()
    .data({
      micromarkExtensions: extensions.flatMap(({ syntax }) => syntax ?? []),
      fromMarkdownExtensions: extensions.map(({ nodes }) => nodes),
    })
    .use([remarkParse, remarkGfm, remarkBreaks, remarkCjkFriendly, ...remarkPlugins, remarkLimits])
    .use(remarkRehype, options)
    .use(rehypePlugins)
  return {
    parse: (source) => processor.parse(source) as Root,
    // The app's come first: they may claim a code block for a diagram, add links, or strip attributes like ours.
    toHast: (tree, source) => finish(processor.runSync(tree, source)),
  }
}

function hasLineBreak(node: Nodes): boolean {
  return node.type === 'text' ? /[\r\n]/.test(node.value) : 'children' in node && node.children.some(hasLineBreak)
}
