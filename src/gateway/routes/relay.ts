import { parseChunk } from '../../wire/parse-sse-line.js'
import { forEachChunk } from '../provider/openai-compatible.js'
import { keysOf } from '../provider/secrets.js'
import { within } from '../within.js'
import type { Call, OwnCharge } from './call.js'
import { maskResponse } from './mask-keys.js'
import type { Tally } from './tally.js'

type Bytes = Uint8Array<ArrayBuffer>

/** An answer of this size is read and charged at the upstream's pace, even if its caller has stopped reading. */
const READ_AHEAD_BYTES = 2 ** 20
/** How long an answer that was cut short waits for its action's own charge, which may never come. */
const CHARGE_GRACE_MS = 2000

/** Passes an action's response on as it comes, and charges the call before its body ends, however it ends. */
export async function relay(call: Call, response: Response, tally: Tally, charge: OwnCharge): Promise<Response> {
  const keys = keysOf(call.ctx)
  if (!response.ok && charge === undefined) {
    await call.release()
    return maskResponse(response, response.body, keys)
  }
  const isJson = /\bjson\b/i.test(response.headers.get('content-type') ?? '')
  const source = response.body ?? new Blob([]).stream()
  const body = meter(call, source, watch(tally, isJson), async (isWhole) => {
    const isFree = (tally.failed || !isWhole) && tally.isEmpty && !call.ctx.signal.aborted
    const own = isWhole && !tally.failed ? charge : await within(CHARGE_GRACE_MS, charge)
    if (isFree && own === undefined) return call.release()
    const { output, estimated } = tally.report()
    const isOwn = await Promise.resolve(own).then(Boolean, () => true)
    return call.settle({ output, charge: own, estimated: estimated && !isOwn })
  })
  if (response.ok) call.tab.progress(() => tally.report().output)
  if (!response.body) await new Response(body).arrayBuffer()
  return maskResponse(response, response.body && body, keys)
}

interface Watcher {
  write(bytes: Bytes): void
  /** Resolves when the tally has all that was written. */
  end(): Promise<void>
}

function watch(tally: Tally, isJson: boolean): Watcher {
  const { readable, writable } = new TransformStream<Bytes, Bytes>()
  const writer = writable.getWriter()
  const read = isJson
    ? new Response(readable).text().then((text) => tally.take(parseChunk(text) ?? {}))
    : forEachChunk(readable, (chunk) => tally.take(chunk))
  // The reader gives up on an event that is too large, which must not harm the answer.
  const ignore = (): void => {}
  return {
    write: (bytes) => void writer.write(bytes).catch(ignore),
    end: () => Promise.allSettled([writer.close(), read]).then(ignore),
  }
}

function meter(
  call: Call,
  source: ReadableStream<Bytes>,
  watcher: Watcher,
  charge: (isWhole: boolean) => Promise<unknown>,
): ReadableStream<Bytes> {
  const { signal } = call.ctx
  const reader = source.getReader()
  let ending: Promise<unknown> | undefined
  function end(isWhole: boolean): Promise<unknown> {
    signal.removeEventListener('abort', cutShort)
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

  return new ReadableStream<Bytes>(
    {
      async pull(controller) {
        const { done, value } = await ahead.read()
        if (done) controller.close()
        else if (value instanceof Error) controller.error(value)
        else controller.enqueue(value)
      },
      async cancel() {
        if (!ending) call.abort()
        await ending
      },
    },
    { highWaterMark: 0 },
  )
}
