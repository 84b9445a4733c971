const MAX_EVENT_BYTES = 2 ** 24

/**
 * The `data` of each server-sent event, one batch per read. It throws when the body breaks or an event is over 16 MB,
 * and cancels the body when the loop is left or `signal` aborts.
 */
export async function* readEvents(body: ReadableStream<Uint8Array>, signal?: AbortSignal): AsyncGenerator<string[]> {
  const reader = body.getReader()
  const cancel = (): unknown => reader.cancel().catch(() => {})
  const decoder = new TextDecoder()
  const split = createEventSplitter()
  signal?.addEventListener('abort', cancel)
  try {
    while (!signal?.aborted) {
      const { done, value } = await reader.read()
      const events: string[] = []
      // A blank line at the end gives up the last event, even if it had no newline.
      const fits = split(done ? `${decoder.decode()}\n\n` : decoder.decode(value, { stream: true }), events)
      yield events
      if (!fits) throw new Error('an event is larger than 16 MB')
      if (done) return
    }
  } finally {
    signal?.removeEventListener('abort', cancel)
    cancel()
  }
}

/**
 * Gives a function that takes the next text, adds the events it completes to a list, and tells whether all are within
 * the limit. Only new text is searched for line ends, which keeps one huge line in small reads linear.
 */
function createEventSplitter(): (text: string, events: string[]) => boolean {
  let line = ''
  let data: string | undefined
  let afterCr = false

  return (text, events) => {
    const fresh = afterCr && text[0] === '\n' ? text.slice(1) : text
    if (text) afterCr = text.endsWith('\r')
    const pieces = fresh.split(fresh.includes('\r') ? /\r\n?|\n/ : '\n')
    const rest = pieces.pop()
    for (const piece of pieces) {
      line += piece
      if (line.startsWith('data:')) {
        const value = line.slice(line[5] === ' ' ? 6 : 5)
        data = data === undefined ? value : `${data}\n${value}`
      } else if (!line && data !== undefined) {
        if (isTooLarge(data)) return false
        events.push(data)
        data = undefined
      }
      line = ''
    }
    line += rest
    return line.length + (data ?? '').length <= MAX_EVENT_BYTES + 'data: '.length
  }
}

/** A UTF-16 unit is at most three bytes, so only a very long text has to be measured. */
function isTooLarge(data: string): boolean {
  return data.length * 3 > MAX_EVENT_BYTES && new TextEncoder().encode(data).length > MAX_EVENT_BYTES
}
