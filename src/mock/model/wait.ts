/** Waits for so many milliseconds, or for a promise to settle. An abort rejects with its reason. */
export function wait(until: number | PromiseLike<unknown>, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const timer = typeof until === 'number' && Number.isFinite(until) ? setTimeout(end, until) : undefined
    if (typeof until !== 'number') until.then(end, end)
    signal?.addEventListener('abort', end)
    function end(): void {
      clearTimeout(timer)
      signal?.removeEventListener('abort', end)
      if (signal?.aborted) reject(signal.reason)
      else resolve()
    }
  })
}
