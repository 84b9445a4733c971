import { HEARTBEAT_MS } from '../../schema/limits.js'

/** Three missed heartbeats. */
const STALL_MS = HEARTBEAT_MS * 3

/** Makes a request that fails, at its head or in its body, when no byte comes for 45 s. A comment counts. */
export async function guardAgainstStall(
  request: (signal: AbortSignal) => Promise<Response>,
  signal?: AbortSignal,
): Promise<Response> {
  const controller = new AbortController()
  signal?.throwIfAborted()
  const abort = (): void => controller.abort()

  async function inTime<T>(work: Promise<T>): Promise<T> {
    let timer: ReturnType<typeof setTimeout> | undefined
    const stalled = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(new Error(`the server sent nothing for ${STALL_MS / 1000} seconds`))
        abort()
      }, STALL_MS)
    })
    signal?.addEventListener('abort', abort)
    try {
      return await Promise.race([work, stalled])
    } finally {
      clearTimeout(timer)
      signal?.removeEventListener('abort', abort)
    }
  }

  const response = await inTime(request(controller.signal))
  const reader = response.body?.getReader()
  if (!reader) return response
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      const { done, value } = await inTime(reader.read())
      if (done) stream.close()
      else stream.enqueue(value)
    },
    cancel: (reason) => reader.cancel(reason),
  })
  return new Response(body, { status: response.status, headers: response.headers })
}
