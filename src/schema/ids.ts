import { toHex } from './hex.js'

/** 128 random bits in hex. It avoids `crypto.randomUUID`, which pages on plain http don't have. */
export function newId(): string {
  return toHex(crypto.getRandomValues(new Uint8Array(16)))
}
