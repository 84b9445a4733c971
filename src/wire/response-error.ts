import { ChatError } from '../schema/errors.js'
import { parseChunk, stringOf } from './parse-sse-line.js'

/** The error for an answer that is not the `expected` kind: its status, and the server's message if it gave one. */
export async function responseError(response: Response, expected: string): Promise<ChatError> {
  const text = (await response.text().catch(() => '')).trim()
  const { error, code, ...details } = parseChunk(text) ?? {}
  const said =
    stringOf(error) ??
    stringOf((error as { message?: unknown } | null)?.message) ??
    stringOf(details.message) ??
    (/^[<{]/.test(text) ? '' : text.slice(0, 200))
  const summary = response.ok
    ? `Expected ${expected}, got ${response.headers.get('content-type') ?? 'no content type'}`
    : 'The request failed'
  return new ChatError(
    `${said || summary} (HTTP ${response.status})`,
    stringOf(code) ?? 'bad_response',
    response.status,
    details,
  )
}

/** The body of an answer that is an event stream. Throws for any other answer. */
export async function eventStreamOf(response: Response): Promise<ReadableStream<Uint8Array>> {
  if (response.ok && /^text\/event-stream/i.test(response.headers.get('content-type') ?? '') && response.body)
    return response.body
  throw await responseError(response, 'an event stream')
}
