import { MAX_TIMER_MS } from '../../schema/timers.js'
import { LLMError } from '../llm-error.js'

/** One request to a provider. Its signal aborts with the caller's, or when the provider has kept us waiting too long. */
export class Attempt {
  stalled = false
  private readonly controller = new AbortController()
  readonly signal: AbortSignal = this.controller.signal
  private waitingSince: number | undefined = performance.now()
  private timer: ReturnType<typeof setTimeout> | undefined
  private readonly onAbort = (): void => this.abandon(this.callerSignal?.reason)

  constructor(
    private readonly stallMs: number,
    private readonly callerSignal: AbortSignal | undefined,
  ) {
    callerSignal?.addEventListener('abort', this.onAbort)
    this.checkIn(stallMs)
  }

  /** These two run for every token, so they note the time and leave the timer alone. */
  startWaiting(): void {
    this.waitingSince = performance.now()
  }

  stopWaiting(): void {
    this.waitingSince = undefined
  }

  /** What `work` gives. It does not wait for work that ignores the signal. */
  race<T>(work: PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.signal.aborted) reject(this.signal.reason)
      this.signal.addEventListener('abort', () => reject(this.signal.reason))
      work.then(resolve, reject)
    })
  }

  /** The answer is complete. */
  end(): void {
    clearTimeout(this.timer)
    this.callerSignal?.removeEventListener('abort', this.onAbort)
  }

  /** Closes the connection, so that the provider stops writing an answer that nobody reads. */
  abandon(reason?: unknown): void {
    this.end()
    this.controller.abort(reason)
  }

  private checkIn(ms: number): void {
    this.timer = setTimeout(() => this.check(), Math.min(ms, MAX_TIMER_MS))
  }

  private check(): void {
    const waited = this.waitingSince === undefined ? 0 : performance.now() - this.waitingSince
    this.stalled = waited >= this.stallMs
    if (this.stalled) this.abandon(new LLMError('Timeout', `The model sent nothing for ${this.stallMs / 1000} s.`))
    else this.checkIn(this.stallMs - waited)
  }
}
