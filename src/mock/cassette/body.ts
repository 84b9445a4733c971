import { fromBase64, toBase64 } from '../../schema/base64.js'

/** A body as a file holds it. */
export interface StoredBody {
  body: string
  bodyEncoding?: 'base64' | undefined
}

const BINARY_TYPE = /^(?:audio|video|image)\/|octet-stream|amazon\.eventstream/

/** Text if that gives back the same bytes, else base64. */
export function encodeBody(bytes: Uint8Array, headers: Headers): StoredBody {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)
  const isBinary = BINARY_TYPE.test(headers.get('content-type') ?? '') || text.includes('\0') || !isUtf8(bytes)
  return isBinary ? { body: toBase64(bytes), bodyEncoding: 'base64' } : { body: text }
}

export function decodeBody({ body, bodyEncoding }: StoredBody): Uint8Array<ArrayBuffer> {
  return bodyEncoding ? fromBase64(body) : new TextEncoder().encode(body)
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes)
    return true
  } catch {
    return false
  }
}

/** The object or array that a text spells, or else the text. */
export function parseIfJson(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : text
  } catch {
    return text
  }
}
