import type { Heading, Nodes, Paragraph, Root, TableCell } from 'mdast'
import { mendInline } from './mend-inline.js'

/** Only this much of the end is looked at, which bounds the work whatever the text is. */
export const TAIL_LENGTH = 2_000

/** Could yet become a list item, a rule, a heading or its underline, or the second row of a table. */
const ONLY_MARKERS = /^[\s>|:=+*_#-]*$/
const ITEM_NUMBER = /^[\s>]*\d+[.)]?\s*$/
const FIRST_NUMBER = /^[\s>]*1[.)]?\s*$/
/** A line that starts with a pipe, and what has come of the delimiter row below it. */
const TABLE_HEAD = /(?:^|\n)[ \t>]*\|.*(?:\r?\n[ \t>|:-]*)?$/
const ESCAPE = /\\[!-/:-@[-`{-~]/g
const DEFINITION_LABEL = /^\[[^\]]+\]:\s*$/

/** Makes one repair to the end of a text that is still growing, or returns it as it is. `tree` is its parse. */
export function mendTail(text: string, tree: Root): string {
  const block = lastBlock(tree)
  const start = block.position?.start.offset ?? text.length
  const lineStart = text.lastIndexOf('\n') + 1
  const line = text.slice(lineStart)

  if (block.type === 'code') return mendFence(text, start, lineStart)
  // Half an address leads somewhere else.
  if (block.type === 'definition' && line && start >= lineStart) return text.slice(0, lineStart)
  if (line && line.length <= TAIL_LENGTH) {
    const inList = tree.children.at(-1)?.type === 'list'
    if (ONLY_MARKERS.test(line) || (inList ? ITEM_NUMBER : FIRST_NUMBER).test(line)) return text.slice(0, lineStart)
  }
  if (block.type !== 'paragraph' && block.type !== 'heading' && block.type !== 'tableCell') return text

  const end = block.position?.end.offset ?? 0
  if (!canGrow(block, text, end)) return text
  const from = Math.max(start, end - TAIL_LENGTH)
  if (block.type === 'paragraph') {
    const tail = text.slice(from)
    const heldBack = TABLE_HEAD.exec(tail) ?? DEFINITION_LABEL.exec(tail)
    if (heldBack) return text.slice(0, from + heldBack.index)
  }

  const source = text.slice(from, end).trimEnd()
  const mended = mendInline({ source, unparsed: maskParsed(source, from, block).replace(ESCAPE, '%%') })
  return mended === source ? text : text.slice(0, from) + mended
}

export function lastBlock(node: Nodes): Nodes {
  if (node.type === 'paragraph' || node.type === 'heading' || node.type === 'tableCell') return node
  const last = 'children' in node ? node.children.at(-1) : undefined
  return last ? lastBlock(last) : node
}

/** A blank line ends a paragraph, a line break ends a heading or a row, and a pipe ends a cell. */
export function canGrow(block: Paragraph | Heading | TableCell, text: string, end: number): boolean {
  const lineBreaks = text.slice(end).split('\n').length - 1
  if (block.type === 'paragraph') return lineBreaks <= 1
  return lineBreaks === 0 && !(block.type === 'tableCell' && text.trimEnd().endsWith('|'))
}

/** The parser closes an open fence itself. This hides half a language name, and half a closing fence. */
function mendFence(text: string, start: number, lineStart: number): string {
  const fence = /^(?:`{3,}|~{3,})/.exec(text.slice(start))?.[0]
  if (!fence) return text
  if (start >= lineStart) return text.slice(0, start) + fence
  const line = text.slice(lineStart).replace(/^[ \t>]*/, '')
  return line && line !== fence && fence.startsWith(line) ? text.slice(0, lineStart) : text
}

/** Blanks out what the parser has made sense of. Any marker that is left has no partner yet. */
export function maskParsed(source: string, offset: number, block: Paragraph | Heading | TableCell): string {
  let masked = ''
  for (const { type, position } of block.children) {
    if (type === 'text' || position?.start.offset === undefined || position.end.offset === undefined) continue
    masked += source.slice(masked.length, Math.max(0, position.start.offset - offset))
    masked = masked.padEnd(Math.min(source.length, position.end.offset - offset), '%')
  }
  return masked + source.slice(masked.length)
}
