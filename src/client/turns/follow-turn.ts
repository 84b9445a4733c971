import { ASST_ID_HEADER } from '../../schema/api.js'
import { ChatError } from '../../schema/errors.js'
import { type AiStreamChunk, parseChunk, stringOf } from '../../wire/parse-sse-line.js'
import { readEvents } from '../../wire/read-events.js'
import { eventStreamOf } from '../../wire/response-error.js'
import { type Api, toChatError } from '../requests/api.js'
import { backoffMs, isPassing, pause } from '../requests/backoff.js'
import { takeStreamSlot } from './stream-slot.js'

interface TurnListener {
  /** Once before the first chunk, and again if the chunks start over. */
  onStart(asstId: string): void
  onChunk(chunk: AiStreamChunk): void
}

const POLL_MS = 200
const CUT = new ChatError('The connection closed before the answer was complete.', 'stream_error')

export function turnPath(asstId: string): string {
  return `/api/ai/turns/${encodeURIComponent(asstId)}`
}

/** Whether the server has neither a log nor a row of the turn. Undefined if it cannot tell at the moment. */
export async function isTurnGone(api: Api, asstId: string): Promise<boolean | undefined> {
  try {
    const body = await eventStreamOf(await api.request(`${turnPath(asstId)}/stream?wait=false`))
    void body.cancel().catch(() => {})
    return false
  } catch (thrown) {
    const error = toChatError(thrown)
    return isPassing(error) ? undefined : error.status === 404
  }
}

/**
 * From the answer to a send, or a turn's id, gives each of the turn's chunks once, up to the one that ends it, over as many connections as that takes. Throws a
 * `ChatError` if `first` is a refusal, or the server no longer has the turn.
 */
export async function followTurn(
  api: Api,
  first: Response | string,
  listener: TurnListener,
  signal: AbortSignal,
): Promise<void> {
  let body: ReadableStream<Uint8Array> | undefined = typeof first === 'string' ? undefined : await eventStreamOf(first)
  let asstId = typeof first === 'string' ? first : (first.headers.get(ASST_ID_HEADER) ?? undefined)
  /** The server numbers a turn's chunks from 1, so this is the `Last-Event-ID`. */
  let count = 0
  let failures = 0
  let polling = false
  const slot = takeStreamSlot(signal)
  if (asstId) listener.onStart(asstId)

  /** Whether the turn ended. A chunk that was cut does not parse, so it is not counted. */
  async function read(stream: ReadableStream<Uint8Array>): Promise<boolean> {
    for await (const events of readEvents(stream, polling ? signal : slot.signal)) {
      for (const chunk of events.map(parseChunk)) {
        if (!chunk) continue
        // A proxy may have dropped the header.
        const named = asstId ? undefined : stringOf(chunk.messageId)
        if (named) listener.onStart(named)
        asstId ??= named
        count++
        failures = 0
        listener.onChunk(chunk)
        if (chunk.type === 'finish' || chunk.type === 'error' || chunk.type === 'abort') return true
      }
    }
    return false
  }

  async function reopen(id: string): Promise<ReadableStream<Uint8Array>> {
    polling = slot.signal.aborted
    const path = `${turnPath(id)}/stream${polling ? '?wait=false' : ''}`
    return eventStreamOf(await api.request(path, { headers: { 'last-event-id': String(count) }, signal }))
  }

  try {
    while (!signal.aborted) {
      try {
        if (!body && !asstId) throw CUT
        if (await read(body ?? (await reopen(asstId ?? '')))) return
        if (!slot.signal.aborted) throw CUT
        failures = 0
      } catch (thrown) {
        const error = toChatError(thrown)
        if (error.code === 'turn_log_expired' && asstId && count > 0) {
          count = 0
          listener.onStart(asstId)
        } else if (!asstId || !isPassing(error)) throw error.status === 404 ? CUT : error
        failures++
      }
      body = undefined
      await pause(failures > 0 ? backoffMs(failures - 1) : POLL_MS, signal)
    }
  } finally {
    slot.release()
  }
}
