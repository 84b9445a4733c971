import type { ChatError } from '../../schema/errors.js'

/** The wait after some failures in a row: from a quarter second up to eight, spread so that clients don't return as one. */
export function backoffMs(failures: number): number {
  return Math.min(250 * 2 ** failures, 8000) * (0.5 + Math.random() / 2)
}

/** Whether the same request may succeed later with nobody changing anything. */
export function isPassing({ status }: ChatError): boolean {
  return status === 0 || status === 429 || status >= 500
}

/** Resolves after `ms`, or sooner when the network returns or `signal` aborts. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const page = typeof addEventListener === 'function' ? globalThis : undefined
    const timer = setTimeout(wake, signal.aborted ? 0 : ms)
    signal.addEventListener('abort', wake)
    page?.addEventListener('online', wake)
    function wake(): void {
      clearTimeout(timer)
      signal.removeEventListener('abort', wake)
      page?.removeEventListener('online', wake)
      resolve()
    }
  })
}
