// What counts as a word, and as a match. A change here needs a migration that builds the index again.

/** Accents, Hebrew and Arabic vowel points, and what is invisible. The marks of kana, Thai and Indic scripts are spelling. */
const IGNORED =
  /[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u0640\u064b-\u065f\u0670\p{Default_Ignorable_Code_Point}]/gu
/** Letters that Unicode does not take apart. */
const PLAIN: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' }
const NOT_PLAIN = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g')

const SCRIPTS = [
  'Han',
  'Hiragana',
  'Katakana',
  'Hangul',
  'Bopomofo',
  'Yi',
  'Thai',
  'Lao',
  'Khmer',
  'Myanmar',
  'Tibetan',
]
const UNSPACED = `[ー${SCRIPTS.map((script) => `\\p{sc=${script}}`).join('')}]`
const LETTER = '[\\p{L}\\p{N}\\p{M}]'
// Bounded, because a regular expression's stack is.
const WORD = new RegExp(
  `((?:(?=${UNSPACED})${LETTER}){1,100000})|(?:(?!${UNSPACED})${LETTER}){1,100000}|\\p{Extended_Pictographic}`,
  'gu',
)

export interface Word {
  text: string
  start: number
  /** A run of a script that does not set its words apart, so a match may begin anywhere in it. */
  unspaced: boolean
}

export type Span = [start: number, end: number]

/** The text without case, accents or differences of width. */
export function fold(text: string): string {
  const bare = text.normalize('NFKD').toLowerCase().replace(IGNORED, '')
  return bare.replace(NOT_PLAIN, (letter) => PLAIN[letter] ?? letter).normalize('NFC')
}

export function wordsOf(folded: string): Word[] {
  return Array.from(folded.matchAll(WORD), (match) => ({ text: match[0], start: match.index, unspaced: !!match[1] }))
}

/** Where `wanted` begins a word of `words`, or lies within an unspaced one. */
export function* spansOf(wanted: Word, words: Word[]): Generator<Span> {
  const { length } = wanted.text
  for (const { text, start } of words) {
    if (wanted.unspaced) {
      for (let at = text.indexOf(wanted.text); at >= 0; at = text.indexOf(wanted.text, at + length)) {
        yield [start + at, start + at + length]
      }
    } else if (text.startsWith(wanted.text)) yield [start, start + length]
  }
}

export function hasAll(text: string, wanted: Word[]): boolean {
  const words = wordsOf(fold(text))
  return wanted.every((word) => !spansOf(word, words).next().done)
}
