import type { Bytes } from './meter.js'

const MASK = '[redacted]'
const encoder = new TextEncoder()

/** Headers about the upstream's connection, encoding or site, which would be wrong or harmful on the gateway's. */
const NOT_RELAYED =
  /^(connection|keep-alive|transfer-encoding|trailer|upgrade|content-(length|encoding)|set-cookie|location|alt-svc|strict-transport-security|(www|proxy)-authenticate|access-control-.*)$/

/** An echo may come inside a URL, or from a JSON encoder that escapes slashes. */
function spellingsOf(keys: string[]): string[] {
  return [...new Set(keys.flatMap((key) => [key, encodeURIComponent(key), key.replaceAll('/', '\\/')]))]
}

export function maskText(text: string, keys: string[]): string {
  return spellingsOf(keys).reduce((masked, key) => masked.replaceAll(key, MASK), text)
}

/** The response with the same status and bytes, but for any key in it. */
export function maskResponse({ status, headers }: Response, body: Response['body'], keys: string[]): Response {
  const relayed = new Headers()
  for (const [name, value] of headers) if (!NOT_RELAYED.test(name)) relayed.set(name, maskText(value, keys))
  if (/^text\/event-stream/i.test(relayed.get('content-type') ?? '')) relayed.set('X-Accel-Buffering', 'no')
  const masked = body && spellingsOf(keys).reduce(maskStream, body)
  return new Response(masked, { status, headers: relayed })
}

/** It reads only when it is read. A pipe would read ahead, and lose those bytes if the upstream then breaks. */
function maskStream(source: ReadableStream<Bytes>, text: string): ReadableStream<Bytes> {
  const key = encoder.encode(text)
  const reader = source.getReader()
  let held = new Uint8Array()
  async function pull(controller: ReadableStreamDefaultController<Bytes>): Promise<void> {
    for (let pieces: Bytes[] = []; pieces.length === 0; ) {
      const { done, value } = await reader.read()
      if (done && held.length > 0) controller.enqueue(held)
      if (done) return controller.close()
      const bytes = new Uint8Array(held.length + value.length)
      bytes.set(held)
      bytes.set(value, held.length)
      pieces = splitAtKey(bytes, key)
      held = pieces.pop() ?? new Uint8Array()
      pieces = pieces.filter((piece) => piece.length > 0)
      for (const piece of pieces) controller.enqueue(piece)
    }
  }
  return new ReadableStream({ pull, cancel: (reason) => reader.cancel(reason) }, { highWaterMark: 0 })
}

/** The pieces to send, and last the end to hold back: only what could start the key, so never the end of an event. */
function splitAtKey(bytes: Bytes, key: Bytes): Bytes[] {
  const pieces: Bytes[] = []
  const first = key[0] ?? 0
  let sent = 0
  let at = bytes.indexOf(first)
  for (; at !== -1; at = bytes.indexOf(first, Math.max(at + 1, sent))) {
    let length = 1
    while (length < key.length && bytes[at + length] === key[length]) length++
    if (length === key.length) {
      pieces.push(bytes.subarray(sent, at), encoder.encode(MASK))
      sent = at + length
    } else if (at + length === bytes.length) break
  }
  const end = at === -1 ? bytes.length : at
  return [...pieces, bytes.subarray(sent, end), bytes.slice(end)]
}
