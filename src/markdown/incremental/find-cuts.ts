import type { Code, List, Nodes, Parents, Root } from 'mdast'

/** The containers that a cut goes through, outermost first, below the root. For a list, whether it is loose so far. */
export type Seam = { type: Nodes['type']; loose: boolean }[]

/** A way to split a source in two, such that what is appended later can change only the second part. */
interface Cut {
  seam: Seam
  /** The tree of the first part. */
  left: Root
  /** Where the second part starts in the source: always at the start of a line. */
  offset: number
  /** Lines that reopen the seam's containers, for the second part to be parsed in. */
  context: string
  /** What the second part must then parse to, inside the seam. */
  rest: Nodes[] | string
}

/** An item's marker, with the quotes and indent before it, when its content starts on the same line. */
const ITEM_PREFIX = /^([ >]*)(?:[-+*]|\d{1,9}[.)]) {1,4}(?=\S)/
/** What kind of block a line belongs to is open until it ends, or has a letter that is no tag's or fence's. */
const SETTLED_LINE = /^\s*$|^[^<`~]*\p{L}/u
const FENCE = /^(?:```|~~~)/

/** The cuts before the last block, item, row or line of code at each level of nesting, the deepest first. */
export function findCuts(source: string, tree: Root): Cut[] {
  const starts = [0, ...Array.from(source.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)]
  const startOf = (line: number): number => starts[line - 1] ?? source.length
  const linesFrom = (line: number, count: number): string => source.slice(startOf(line), startOf(line + count))
  const lastLine = source.slice(starts.at(-1))
  if (!SETTLED_LINE.test(lastLine)) return []

  const cuts: Cut[] = []
  const spine: Parents[] = []
  let context = ''
  function add(node: Nodes, kept: Nodes, line: number, rest: Cut['rest']): void {
    const seam = [...spine, node]
      .slice(1)
      .map((each) => ({ type: each.type, loose: each.type === 'list' && isLoose(each) }))
    const left = spine.reduceRight(
      (child, parent) => withChildren(parent, [...parent.children.slice(0, -1), child]),
      kept,
    )
    cuts.unshift({ seam, left: left as Root, offset: startOf(line), context, rest })
  }

  for (let node: Nodes | undefined = tree; node?.position; ) {
    const { line, column } = node.position.start
    if (node.type === 'code') {
      const split = splitCode(node)
      context += linesFrom(line, 1)
      if (split) add(node, { ...node, value: split.before }, line + 1 + split.lines, split.after)
      break
    }
    if (node.type === 'listItem') {
      const prefix = ITEM_PREFIX.exec(linesFrom(line, 1))
      if (prefix?.[1]?.length !== column - 1) break
      // An empty heading stands for what the item held: unlike a paragraph, it lets any block follow.
      context += `${prefix[0]}#\n`
    } else if (node.type === 'table') context += tableContext(linesFrom(line, 1), linesFrom(line + 1, 1))
    else if (node.type !== 'root' && node.type !== 'list' && node.type !== 'blockquote') break

    const last: Nodes | undefined = node.children.at(-1)
    const lastLineNumber = last?.position?.start.line
    if (!last || !lastLineNumber) break
    // The parser ends indented code after one line, or not, depending on what came before it.
    if (last.type === 'code' && !FENCE.test(linesFrom(lastLineNumber, 1).slice((last.position?.start.column ?? 1) - 1)))
      break
    // A table is one only once its delimiter row has ended.
    if (last.type === 'table' && lastLineNumber + 1 >= starts.length) break
    if (node.type !== 'listItem' && node.children.length > (node.type === 'table' ? 2 : 1) && !mayBeLazy(node)) {
      add(node, withChildren(node, node.children.slice(0, -1)), lastLineNumber, [last])
    }
    spine.push(node)
    node = last
  }
  return cuts
}

/** Whether the last child starts straight under a quote or a list. The parser then lets fewer things follow that line. */
function mayBeLazy({ children }: Parents): boolean {
  const [before, last] = children.slice(-2)
  const isContainer = before?.type === 'blockquote' || before?.type === 'list'
  return isContainer && (before.position?.end.line ?? 0) + 1 >= (last?.position?.start.line ?? 0)
}

/** Empty cells cost the parser next to nothing, so where it can the header is the delimiter row without its dashes. */
function tableContext(header: string, delimiter: string): string {
  return (/^\|.*\|\s*$/.test(delimiter) ? delimiter.replace(/[-: ]/g, '') : header) + delimiter
}

/** Splits before the last line that is not blank. */
function splitCode({ value }: Code): { before: string; after: string; lines: number } | undefined {
  const at = value.trimEnd().lastIndexOf('\n')
  const before = value.slice(0, at)
  return at > 0 ? { before, after: value.slice(at + 1), lines: `${before}\n`.split(/\r\n?|\n/).length - 1 } : undefined
}

/** Whether the second part, parsed on its own, is what it was in the whole. */
export function holds({ seam, rest }: Cut, right: Root): boolean {
  const nodes = followSeam(right, seam)
  const inner = nodes.at(-1) ?? right
  if (nodes.length < seam.length || [right, ...nodes.slice(0, -1)].some((node) => contentOf(node).length !== 1))
    return false
  return inner.type === 'code' ? inner.value === rest : withoutPositions(contentOf(inner)) === withoutPositions(rest)
}

/** The containers at the start of a second part's tree that go on from the first part. */
export function followSeam(right: Root, seam: Seam): Nodes[] {
  const nodes: Nodes[] = []
  for (const { type } of seam) {
    const [first] = contentOf(nodes.at(-1) ?? right)
    if (first?.type !== type) break
    nodes.push(first)
  }
  return nodes
}

/** A reopened container's children, without the one that only the context put there. */
function contentOf(node: Nodes): Nodes[] {
  return 'children' in node ? node.children.slice(node.type === 'listItem' || node.type === 'table' ? 1 : 0) : []
}

/** One blank line anywhere in a list wraps the text of all its items in paragraphs. */
export function isLoose(list: List): boolean {
  return list.spread === true || list.children.some((item) => item.spread)
}

function withChildren(parent: Parents, children: Nodes[]): Nodes {
  const spread = parent.type === 'list' ? { spread: isLoose(parent) } : {}
  return { ...parent, ...spread, children } as Nodes
}

function withoutPositions(value: unknown): string {
  return JSON.stringify(value, (key, each) => (key === 'position' ? undefined : each))
}
