import { LiveValue } from '../live.js'
import { backoffMs } from './backoff.js'

/** Whether the server can be reached, by the latest request and by what the browser says of the network. */
export class Reachability extends LiveValue<boolean> {
  private reachable = true
  private timer?: ReturnType<typeof setTimeout>

  /** `probe` makes any request. Without it, one that failed and is not repeated would be the latest for good. */
  constructor(private readonly probe: () => Promise<unknown>) {
    super(true)
  }

  set(reachable: boolean): void {
    if (reachable === this.reachable) return
    this.reachable = reachable
    this.probeLater()
    this.changed()
  }

  protected compute(): boolean {
    return this.reachable
  }

  protected start(): () => void {
    const listening = new AbortController()
    if (typeof addEventListener === 'function') {
      addEventListener('offline', () => this.set(false), { signal: listening.signal })
      addEventListener('online', () => this.set(true), { signal: listening.signal })
    }
    this.probeLater()
    return () => {
      listening.abort()
      clearTimeout(this.timer)
    }
  }

  /** The first wait is long enough for a request that is repeated anyway to settle the matter. */
  private probeLater(failures = 2): void {
    clearTimeout(this.timer)
    if (this.reachable || !this.active) return
    const again = (): void => this.probeLater(failures + 1)
    this.timer = setTimeout(() => this.probe().then(again, again), backoffMs(failures))
  }
}
