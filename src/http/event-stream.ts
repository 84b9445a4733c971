import { HEARTBEAT_MS } from '../schema/limits.js'

/** Where a stream's events come from. It is asked for more only as fast as the client reads. */
export interface EventSource {
  /** One or more whole events, or null at the end. */
  next(): Promise<string | null>
  /** Called once: at the end, or when the client has gone. */
  close(): void
}

const encoder = new TextEncoder()

/** A client that has taken nothing for this many heartbeats is cut off, which frees what it would have read. */
const MAX_UNREAD_BEATS = 4

export function eventOf(data: unknown): string {
  return `data: ${JSON.stringify(data)}\n\n`
}

/** A server-sent event response that proxies neither buffer, compress nor time out. */
export function eventStream(request: Request, source: EventSource, headers: Record<string, string> = {}): Response {
  let open = true
  let unreadBeats = 0
  let heartbeat: ReturnType<typeof setInterval>
  let stream: ReadableStreamDefaultController<Uint8Array>

  function release(): void {
    if (!open) return
    open = false
    clearInterval(heartbeat)
    request.signal.removeEventListener('abort', end)
    source.close()
  }

  function end(): void {
    if (open) stream.close()
    release()
  }

  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      stream = controller
      heartbeat = setInterval(() => {
        const isRead = (stream.desiredSize ?? 0) > 0
        unreadBeats = isRead ? 0 : unreadBeats + 1
        if (isRead) stream.enqueue(encoder.encode(': keep-alive\n\n'))
        else if (unreadBeats >= MAX_UNREAD_BEATS) end()
      }, HEARTBEAT_MS)
      // Some hosts report a closed connection through the request's signal, others by cancelling the body.
      request.signal.addEventListener('abort', end)
      if (request.signal.aborted) end()
    },
    async pull() {
      unreadBeats = 0
      const events = await source.next()
      if (events === null) end()
      else if (open) stream.enqueue(encoder.encode(events))
    },
    cancel: release,
  })

  return new Response(body, {
    headers: {
      'Content-Type': 'text/event-stream',
      'Cache-Control': 'no-cache, no-transform',
      'X-Accel-Buffering': 'no',
      ...headers,
    },
  })
}
