import { decodeText } from '../../schema/files.js'

const WESTERN = 'windows-1252'
/** Enough for the detector's statistics. */
const SAMPLE_BYTES = 16_384

/** The encoding of a text file, and whether it is a guess. */
export async function detectEncoding(bytes: Uint8Array): Promise<{ encoding: string; guessed: boolean }> {
  const wide = wideEncodingOf(bytes)
  if (wide) return { encoding: wide, guessed: (bytes[0] ?? 0) < 0xfe }
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { encoding: 'utf-8', guessed: false }
  if (tryDecode(bytes, 'utf-8') !== undefined) return { encoding: 'utf-8', guessed: false }
  return { encoding: await guessCodePage(bytes), guessed: true }
}

/** UTF-16, by its byte-order mark, or by the zeros that its spaces, digits and line ends have on one side. */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  if (bytes.length % 2 === 1) return undefined
  const sample = bytes.subarray(0, SAMPLE_BYTES)
  let [even, odd] = [0, 0]
  for (let at = 0; at < sample.length; at += 2) {
    if (sample[at] === 0) even++
    if (sample[at + 1] === 0) odd++
  }
  const most = Math.max(even, odd)
  if (most < sample.length / 200 || Math.min(even, odd) > most / 2) return undefined
  return odd > even ? 'utf-16le' : 'utf-16be'
}

/** The name that `TextDecoder` has for an encoding, if it knows it. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding
  } catch {
    return undefined
  }
}

async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const { analyse } = await import('chardet')
  const from = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 200)
  const names = analyse(bytes.subarray(from, from + SAMPLE_BYTES)).map(({ name }) => encodingNamed(name))
  return names.find((name) => name && !name.startsWith('utf') && tryDecode(bytes, name) !== undefined) ?? WESTERN
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return decodeText(bytes, encoding, true)
  } catch {
    return undefined
  }
}
