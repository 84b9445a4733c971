/**
 * Waits for `work`, but no longer than `ms` or until `closing` aborts: a provider or a queue may ignore the signal
 * that it is given.
 */
export function abortAfter<T>(ms: number, closing: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const overdue = new AbortController()
  const signal = AbortSignal.any([closing, overdue.signal])
  const timer = setTimeout(() => overdue.abort(new Error(`There was no answer within ${ms} ms.`)), ms)
  timer.unref?.()
  let giveUp = (): void => {}
  return new Promise<T>((resolve, reject) => {
    signal.throwIfAborted()
    giveUp = () => reject(signal.reason)
    signal.addEventListener('abort', giveUp)
    work(signal).then(resolve, reject)
  }).finally(() => {
    clearTimeout(timer)
    signal.removeEventListener('abort', giveUp)
  })
}
