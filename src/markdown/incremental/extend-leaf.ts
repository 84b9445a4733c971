import type { Code, Root } from 'mdast'
import { lastBlock } from '../parse/mend-tail.js'

const ONLY_WORDS = /^[\p{L}\p{N} ,.'?]*$/u
const OPENING_FENCE = /^(?:```|~~~).*\n/
const MAYBE_CLOSING_FENCE = /^ {0,3}[`~]/m

/**
 * Brings `tree`, the parse of the start of `source`, up to date without the parser, and tells whether it could: when
 * plain words go on, or an open fence does. Positions are not updated. Nothing is ever settled on the strength of
 * this, so at worst a link shows as words for a few tokens.
 */
export function extendLeaf(tree: Root, source: string, parsedLength: number): boolean {
  const block = lastBlock(tree)
  if (block.type === 'code') return block === tree.children.at(-1) && extendCode(block, source)
  const leaf = 'children' in block ? block.children.at(-1) : undefined
  const start = leaf?.position?.start.offset
  if (leaf?.type !== 'text' || start === undefined || !ONLY_WORDS.test(source.slice(parsedLength))) return false
  // Where the text is its own source, it holds no escape, entity or line break, and nothing has come after it.
  if (!/\p{L}/u.test(leaf.value) || source.slice(start, parsedLength).trimEnd() !== leaf.value.trimEnd()) return false
  if (source.includes('\n', start)) return false
  leaf.value = source.slice(start).trimEnd()
  return true
}

function extendCode(code: Code, source: string): boolean {
  const block = source.slice(code.position?.start.offset)
  const opening = code.position?.start.column === 1 && code.value !== '' ? OPENING_FENCE.exec(block) : null
  const body = block.slice(opening?.[0].length)
  if (!opening || MAYBE_CLOSING_FENCE.test(body)) return false
  code.value = body.replace(/\r?\n$/, '')
  return true
}
