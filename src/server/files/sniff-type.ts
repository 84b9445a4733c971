import { refusal } from '../../schema/errors.js'
import { decodeText, PDF_TYPE, TEXT_TYPE } from '../../schema/files.js'
import { wideEncodingOf } from './detect-encoding.js'

/** Matched against the first bytes, each as one character. */
const SIGNATURES: [mediaType: string, start: RegExp][] = [
  ['image/png', /^\x89PNG\r\n/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBPVP8/s],
  [PDF_TYPE, /^(\xef\xbb\xbf)?\s*%PDF-\d/],
]
/** Not those that logs and old files have: bell to carriage return, end of file and escape. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary data from text
const CONTROLS = /[\0-\x06\x0e-\x19\x1c-\x1f]/g
const MAX_CONTROL_SHARE = 0.02

/** The type of a file, from its first piece alone. SVG and HTML are text like any other. Throws for all the rest. */
export function sniffType(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 64))
  const [mediaType] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? []
  if (mediaType) return mediaType
  const text = decodeText(bytes, wideEncodingOf(bytes) ?? 'windows-1252')
  if ((text.match(CONTROLS)?.length ?? 0) <= Math.round(text.length * MAX_CONTROL_SHARE)) return TEXT_TYPE
  throw refusal('unsupported_file', 'Only images (PNG, JPEG, GIF, WebP), PDFs and text files can be attached.')
}
