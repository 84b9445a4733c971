import { toHex } from './hex.js'

/** A record id that follows from any texts, so that two servers that write the same thing at once meet in one record. */
export async function derivedId(...parts: string[]): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(JSON.stringify(parts)))
  return toHex(new Uint8Array(digest))
}
