import type { Root } from 'mdast'
import { canGrow, lastBlock, maskParsed, TAIL_LENGTH } from '../markdown/parse/mend-tail.js'
import { CLOSERS, MAX_LENGTH, texOf } from './delimiters.js'

/** An escape, a run of dollar signs, or the start of code. */
const SIGN = /\\.|\$+|`/gs

/** Where a formula starts that is still being written. Half of one can be neither typeset nor read. */
export function unfinishedMathAt(text: string, tree: Root): number | undefined {
  const block = lastBlock(tree)
  const [start = 0, end = 0] = [block.position?.start.offset, block.position?.end.offset]
  if (block.type === 'twMath')
    return texOf(block.value) === undefined && block.value.length <= MAX_LENGTH ? start : undefined
  if (block.type !== 'paragraph' && block.type !== 'heading' && block.type !== 'tableCell') return undefined
  if (!canGrow(block, text, end)) return undefined
  const from = Math.max(start, end - TAIL_LENGTH)
  const at = openerIn(maskParsed(text.slice(from, end), from, block), end === text.length)
  return at === undefined ? undefined : from + at
}

function openerIn(unparsed: string, isAtEnd: boolean): number | undefined {
  let open: { at: number; closer?: string } | undefined
  for (const { 0: sign, index } of unparsed.matchAll(SIGN)) {
    if (sign === '`') return undefined
    // The parser has seen this pair, and left it as text.
    if (sign === open?.closer) open = undefined
    else if (sign in CLOSERS) open ??= { at: index, closer: CLOSERS[sign] }
    else if (sign === '$' && isAtEnd && index === unparsed.length - 1) open ??= { at: index }
  }
  return open?.at
}
