import type { SearchHit } from '../../schema/search.js'
import { fold, type Span, spansOf, wordsOf } from '../../store/search/words.js'

/** In characters. The lead is short, so that the match shows in a narrow rail. */
const LEAD = 24
const LENGTH = 160

/** Folding may join these to the character before them, so the text is never cut in front of one. */
const JOINED = '[\\p{M}\\u1160-\\u11ff\\u314f-\\u3163\\uff9e\\uff9f]{0,32}'
const CHARACTER = new RegExp(`.${JOINED}`, 'gsu')
const BLOCK = new RegExp(`.{1,256}${JOINED}`, 'gsu')

interface Character {
  text: string
  marked: boolean
}

/** The text around its first match, on one line; or, if `whole`, all of it. */
export function snippetOf(text: string, query: string, whole = false): SearchHit['snippet'] {
  const words = wordsOf(fold(text))
  const spans = wordsOf(fold(query)).flatMap((wanted) => [...spansOf(wanted, words)])
  const characters = charactersNear(text.replace(/[\t-\r]/g, ' '), spans)
  if (whole) return piecesOf(characters)
  const first = characters.findIndex(({ marked }) => marked)
  const start = first > LEAD ? startOfWord(characters, first - LEAD, first) : 0
  const shown = characters.slice(start, start + LENGTH)
  const ellipsis = { text: '…', marked: false }
  if (start > 0) shown.unshift(ellipsis)
  if (start + LENGTH < characters.length) shown.push(ellipsis)
  return piecesOf(shown)
}

/** Leaves out the loudest of an answer's Markdown: bold, backticks and the marks of headings. `2**3` stays. */
export function withoutMarkup(snippet: SearchHit['snippet']): SearchHit['snippet'] {
  const markup = /(?<!\w)\*\*|\*\*(?!\w)|`+|(?<!\S)#{2,6} /g
  return snippet.map((piece) => ({ ...piece, text: piece.text.replace(markup, '') })).filter(({ text }) => text !== '')
}

/** Spans count in the folded text, whose length differs. Blocks far from the first are passed over, not taken apart. */
function charactersNear(text: string, spans: Span[]): Character[] {
  const first = spans.reduce((least, [start]) => Math.min(least, start), Number.POSITIVE_INFINITY)
  const blocks = text.match(BLOCK) ?? []
  const starts = [0]
  for (const block of blocks) starts.push((starts.at(-1) ?? 0) + fold(block).length)
  const at = starts.findLastIndex((start) => start <= first)
  const from = Math.max(0, at - 1)
  const near = spans.filter(([start]) => start < (starts[at + 2] ?? Number.POSITIVE_INFINITY))
  let offset = starts[from] ?? 0
  const nearText = blocks.slice(from, at + 2).join('')
  return (nearText.match(CHARACTER) ?? []).map((character) => {
    const before = offset
    offset += fold(character).length
    return { text: character, marked: near.some(([start, end]) => start < offset && before < end) }
  })
}

function startOfWord(characters: Character[], from: number, until: number): number {
  return from + 1 + characters.slice(from, until).findIndex(({ text }) => text === ' ')
}

function piecesOf(characters: Character[]): SearchHit['snippet'] {
  const pieces: SearchHit['snippet'] = []
  for (const { text, marked } of characters) {
    const last = pieces.at(-1)
    if (last?.marked !== marked) pieces.push({ text, marked })
    else if (text !== ' ' || !last.text.endsWith(' ')) last.text += text
  }
  return pieces
}
