import { within } from '../within.js'
import type { Call } from './call.js'

export type Bytes = Uint8Array<ArrayBuffer>

/** An answer of this size is read and charged at the upstream's pace, even if its caller has stopped reading. */
const READ_AHEAD_BYTES = 2 ** 20
/** How long a stream's last event waits for the upstream to close. */
const END_WAIT_MS = 500
const LAST_EVENT = /\ndata: ?(\[DONE\]|\{"type": ?"finish")/
const LAST_EVENT_LENGTH = 24

export interface Watcher {
  write(bytes: Bytes): void
  /** Resolves when the tally has all that was written. */
  end(): Promise<void>
}

/** The same bytes, shown to `watcher` on their way. `charge` runs once, before they end. */
export function meter(
  call: Call,
  source: ReadableStream<Bytes>,
  watcher: Watcher,
  charge: (isWhole: boolean) => Promise<unknown>,
): ReadableStream<Bytes> {
  const { signal } = call.ctx
  const reader = source.getReader()
  let ending: Promise<unknown> | undefined
  let markEnding = (): void => {}
  const isEnding = new Promise<void>((resolve) => {
    markEnding = resolve
  })
  function end(isWhole: boolean): Promise<unknown> {
    signal.removeEventListener('abort', cutShort)
    markEnding()
    // The billing logs a charge that fails. The caller already has the answer.
    ending ??= watcher.end().then(() => charge(isWhole).catch(() => {}))
    return ending
  }
  function cutShort(): void {
    void end(false)
    // Cancelling settles a pending read, even of a body that ignores its signal.
    reader.cancel().catch(() => {})
  }
  signal.addEventListener('abort', cutShort)
  if (signal.aborted) cutShort()

  // A failure travels as an item, because a stream that errors drops what is still queued in it.
  const ahead = new ReadableStream<Bytes | Error>(
    {
      async pull(controller) {
        try {
          const { done, value } = await reader.read()
          signal.throwIfAborted()
          if (!done) {
            watcher.write(value)
            return controller.enqueue(value)
          }
          await end(true)
        } catch (thrown) {
          await end(false)
          controller.enqueue(call.failure(thrown))
        }
        controller.close()
      },
    },
    { highWaterMark: READ_AHEAD_BYTES, size: (item) => (item instanceof Error ? 0 : item.length) },
  ).getReader()

  const isLast = lastEventFinder()
  return new ReadableStream<Bytes>(
    {
      async pull(controller) {
        const { done, value } = await ahead.read()
        if (done) return controller.close()
        if (value instanceof Error) return controller.error(value)
        // Clients stop reading at the last event, and may call again at once.
        if (isLast(value)) await within(END_WAIT_MS, isEnding).then(() => ending)
        controller.enqueue(value)
      },
      async cancel() {
        if (!ending) call.abort()
        await ending
      },
    },
    { highWaterMark: 0 },
  )
}

/** Gives a function that is true once: for the read in which `finish` or `[DONE]` comes. */
function lastEventFinder(): (bytes: Bytes) => boolean {
  const decoder = new TextDecoder()
  let text = '\n'
  let isFound = false
  return (bytes) => {
    if (isFound) return false
    text = text.slice(-LAST_EVENT_LENGTH) + decoder.decode(bytes)
    isFound = LAST_EVENT.test(text)
    return isFound
  }
}
