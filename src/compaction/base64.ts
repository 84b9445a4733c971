/** Few enough to pass as the arguments of one call. */
const RUN_BYTES = 8192

export function toBase64(bytes: Uint8Array): string {
  let binary = ''
  for (let at = 0; at < bytes.length; at += RUN_BYTES) {
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + RUN_BYTES))
  }
  return btoa(binary)
}
