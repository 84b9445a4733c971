import type { FilePart } from './parts.js'

/** A file that a user uploaded, as it stands among a question's parts. */
export interface Attachment extends FilePart {
  /** The route that gives its bytes. It needs the owner's token, so it is of no use in `src` or `href`. */
  url: string
  /** Decided by the bytes: PNG, JPEG, GIF, WebP, PDF or `text/plain`. */
  mediaType: string
  fileId: string
  filename: string
  /** In bytes. */
  size: number
  /** Of a text file: the encoding that it is read in, as `TextDecoder` names it. */
  encoding?: string
  /** The bytes did not settle the encoding, so the user should be able to correct it. */
  guessed?: boolean
}

/** What may be attached. `Infinity` lifts a limit. */
export interface AttachmentLimits {
  /** One file. @default 10 MiB */
  fileBytes: number
  /** One text file, all of which the model reads. @default 512 KiB */
  textBytes: number
  /** The files of one message. @default 10 */
  messageFiles: number
  /** The files of one message together, and the most that one model call carries. @default 12 MiB */
  messageBytes: number
  /** All that one user has stored. @default 1 GiB */
  userBytes: number
  /** How long a file that no message holds is kept. @default 7 days */
  unsentMs: number
}

export const FILES_PATH = '/api/ai/files'
/** A file travels, and is stored, in pieces of this size. */
export const PIECE_BYTES = 256 * 1024

export const IMAGE_TYPES = ['image/png', 'image/jpeg', 'image/gif', 'image/webp']
export const PDF_TYPE = 'application/pdf'
export const TEXT_TYPE = 'text/plain'

/** The attachments among a message's parts. */
export function attachmentsOf(parts: readonly { type: string }[] | undefined): Attachment[] {
  return (parts ?? []).filter((part): part is Attachment => part.type === 'file' && 'fileId' in part)
}

/** A size as people read it, such as `1.5 MB`. */
export function formatBytes(bytes: number, { locale }: { locale?: string } = { locale: 'en' }): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(bytes, 1)) / 10))
  const amount = bytes / 1024 ** power
  const unit = ['byte', 'kilobyte', 'megabyte', 'gigabyte'][power]
  const unitDisplay = unit === 'byte' ? 'long' : 'short'
  return amount.toLocaleString(locale, {
    style: 'unit',
    unit,
    unitDisplay,
    maximumFractionDigits: amount < 100 ? 1 : 0,
  })
}

/** The text of a file, without its byte-order mark. With `fatal`, bytes that the encoding does not have throw. */
export function decodeText(bytes: Uint8Array, encoding: string, fatal = false): string {
  const decoder = new TextDecoder(encoding, { fatal })
  // Unless it streams, Node reads windows-1252 as Latin-1, and so loses "€" and curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode()
}
