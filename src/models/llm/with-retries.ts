import { sleep } from '../../schema/timers.js'
import type { LLMError } from '../llm-error.js'
import { Attempt } from './attempt.js'
import { toLLMError } from './to-llm-error.js'

/** How long a call waits for its provider, and how often it asks. */
export interface Patience {
  /** How often a request is repeated after a retryable error that came before its first output. @default 2 */
  maxRetries?: number
  /** How long the provider may send nothing. Time in tools does not count; `Infinity` lifts it. @default 300_000 */
  stallMs?: number
}

/** Models reason in silence for minutes. */
export const DEFAULT_STALL_MS = 300_000
const FIRST_BACKOFF_MS = 500
const MAX_WAIT_MS = 30_000

/** Runs `request` until it succeeds. Throws an `LLMError`, or the signal's reason. */
export async function withRetries<T>(
  request: (attempt: Attempt) => Promise<T>,
  { maxRetries = 2, stallMs = DEFAULT_STALL_MS }: Patience,
  signal: AbortSignal | undefined,
): Promise<T> {
  for (let retries = 0; ; retries++) {
    signal?.throwIfAborted()
    const attempt = new Attempt(stallMs, signal)
    try {
      return await request(attempt)
    } catch (thrown) {
      attempt.abandon()
      signal?.throwIfAborted()
      const error = toLLMError(thrown)
      const waitMs = waitAfter(error, retries)
      // A stall has used up the time that the caller was willing to wait.
      if (!error.retryable || attempt.stalled || retries >= maxRetries || waitMs > MAX_WAIT_MS) throw error
      await sleep(waitMs, signal)
    }
  }
}

/** With jitter, so that the calls that one outage failed do not all come back at once. */
function waitAfter({ retryAfterMs }: LLMError, retries: number): number {
  return retryAfterMs ?? Math.min(MAX_WAIT_MS, FIRST_BACKOFF_MS * 2 ** retries) * (1 - Math.random() / 4)
}
