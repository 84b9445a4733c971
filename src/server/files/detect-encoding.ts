import { decodeText } from '../../schema/files.js'

const WESTERN = 'windows-1252'
/** Enough for the detector's statistics. */
const SAMPLE_BYTES = 16_384

/** What a wrong code page makes of text, and a right one seldom has. */
const GARBLED = new RegExp(
  [
    // Controls, private characters and half-width kana.
    /[\x80-\x9f\p{Co}\uff61-\uff9f]/u,
    // A long run of accented letters and signs.
    /(?<![a-z])[\xa1-\u02ff\u2018-\u2122]{4,}/u,
    // A sign inside a word.
    /\p{L}[¡£¥±³¹¿]\p{L}/u,
    // A rare sign, or a piece of a box, before another character that is not ASCII.
    /\P{ASCII}?[ƒ†‡ˆ‰‹˜›¦¨¬¯´¸¼¾\u2500-\u25ff]\P{ASCII}/u,
    // A capital after a small letter.
    /(?!\p{ASCII})\p{Ll}(?!\p{ASCII})\p{Lu}/u,
    // Two alphabets in one word.
    /[a-z][\u0370-\u06ff]+[a-z]/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
)
const MAX_GARBLED_SHARE = 0.3
/** White space, the common alphabets, kana and East Asian punctuation: 3% of all that two bytes can be. */
const FAMILIAR = /[\t\n\r -\u06ff\u3001-\u30ff\uff01-\uff5e]/g
const MIN_FAMILIAR_SHARE = 0.08

/** The encoding of a text file, and whether it is a guess. */
export async function detectEncoding(bytes: Uint8Array): Promise<{ encoding: string; guessed: boolean }> {
  const wide = wideEncodingOf(bytes)
  if (wide) return { encoding: wide, guessed: (bytes[0] ?? 0) < 0xfe }
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { encoding: 'utf-8', guessed: false }
  if (tryDecode(bytes, 'utf-8') !== undefined) return { encoding: 'utf-8', guessed: false }
  return { encoding: isDamagedUtf8(bytes) ? 'utf-8' : await guessCodePage(bytes), guessed: true }
}

/** UTF-16, by its byte-order mark, or else by the one order of bytes in which it has familiar characters. */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const sample = bytes.subarray(0, SAMPLE_BYTES)
  if (bytes.length % 2 === 1 || !sample.some((byte) => byte <= 6)) return undefined
  const familiarIn = (name: string): number => decodeText(sample, name).match(FAMILIAR)?.length ?? 0
  const [little, big] = [familiarIn('utf-16le'), familiarIn('utf-16be')]
  const share = Math.max(little, big) / (sample.length / 2)
  if (share < MIN_FAMILIAR_SHARE || Math.min(little, big) > Math.max(little, big) * 0.7) return undefined
  const encoding = little > big ? 'utf-16le' : 'utf-16be'
  // Narrow text with a stray zero in it loses its line ends when it is read in pairs.
  const losesLines = sample.includes(0x0a) && !decodeText(sample, encoding).includes('\n')
  return losesLines && share < 0.9 ? undefined : encoding
}

/** The name that `TextDecoder` has for an encoding, if it knows it. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding
  } catch {
    return undefined
  }
}

/** A stray byte, or a cut in a character. In a code page, far fewer sequences are valid UTF-8 than are not. */
function isDamagedUtf8(bytes: Uint8Array): boolean {
  const others = decodeText(bytes, 'utf-8').match(/\P{ASCII}/gu) ?? []
  return others.filter((character) => character === '\ufffd').length * 3 <= others.length
}

/** The detector's best choice that reads like text. Its statistics alone go wrong on a line or two. */
async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const { analyse } = await import('chardet')
  const firstHigh = bytes.findIndex((byte) => byte > 0x7f)
  const from = Math.max(0, firstHigh - 200)
  const matches = analyse(bytes.subarray(from, from + SAMPLE_BYTES))
  const names = matches.flatMap(({ name }) => (/^(UTF|ASCII)/.test(name) ? [] : (encodingNamed(name) ?? [])))
  return names.find((name) => readsLikeText(tryDecode(bytes, name))) ?? WESTERN
}

function readsLikeText(text: string | undefined): boolean {
  if (text === undefined) return false
  const count = (pattern: RegExp): number => (text.match(pattern) ?? []).join('').length
  return count(GARBLED) <= count(/\P{ASCII}/gu) * MAX_GARBLED_SHARE
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return decodeText(bytes, encoding, true)
  } catch {
    return undefined
  }
}
