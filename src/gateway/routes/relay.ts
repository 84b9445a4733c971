import { parseChunk } from '../../wire/parse-sse-line.js'
import { forEachChunk } from '../provider/openai-compatible.js'
import { keysOf } from '../provider/secrets.js'
import { within } from '../within.js'
import type { Call, OwnCharge } from './call.js'
import { maskResponse } from './mask-keys.js'
import { type Bytes, meter, type Watcher } from './meter.js'
import type { Tally } from './tally.js'

/** How long an answer that was cut short waits for its action's own charge, which may never come. */
const CHARGE_GRACE_MS = 2000
/** The same for a whole answer, whose charge may need a request of its own. */
const CHARGE_WAIT_MS = 30_000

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
    const isGood = response.ok && isWhole && !tally.failed
    const isFree = !isGood && tally.isEmpty && !(response.ok && call.ctx.signal.aborted)
    const [came] = (await within(isGood ? CHARGE_WAIT_MS : CHARGE_GRACE_MS, Promise.allSettled([charge]))) ?? []
    // A whole answer's charge that rejects is a fault, for the billing to log.
    const own = came?.status === 'fulfilled' ? came.value : came && isGood ? charge : undefined
    if (isFree && own === undefined) return call.release()
    const { output, estimated } = tally.report()
    return call.settle({ output, charge: own, estimated: estimated && !own })
  })
  if (response.ok) call.tab.progress(() => tally.report().output)
  if (!response.body) await new Response(body).arrayBuffer()
  return maskResponse(response, response.body && body, keys)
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
