/** Few enough to pass as the arguments of one call. */
const RUN_BYTES = 8192

/** One character for each byte, so that string functions can search and replace in binary data. */
export function toByteString(bytes: Uint8Array): string {
  let text = ''
  for (let at = 0; at < bytes.length; at += RUN_BYTES) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + RUN_BYTES))
  }
  return text
}

export function fromByteString(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(toByteString(bytes))
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  return fromByteString(atob(base64))
}
