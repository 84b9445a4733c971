import type { SignedIn } from '../../http/auth.js'
import { createRateLimit } from '../../http/rate-limit.js'
import { setDeadline } from '../../schema/timers.js'
import type { Settings } from '../settings.js'
import { shuttingDown } from '../turn/turns.js'
import { compactChat } from './compact-chat.js'

/** The summaries that users have asked this process for. */
export class Compactions {
  private readonly running = new Map<string, Promise<boolean>>()
  private readonly stopper = new AbortController()
  private readonly count: (userId: string) => void
  private closing = false

  constructor(private readonly settings: Settings) {
    this.count = createRateLimit(settings.limits.turnsPerMinute, 'summaries')
  }

  /** A second click, or a second tab, waits for the same summary. */
  start(caller: SignedIn, chatId: string): Promise<boolean> {
    const key = JSON.stringify([caller.userId, chatId])
    const running = this.running.get(key)
    if (running) return running
    if (this.closing) throw shuttingDown()
    this.count(caller.userId)
    const work = compactChat(this.settings, caller, chatId, this.stopper.signal).finally(() => this.running.delete(key))
    this.running.set(key, work)
    return work
  }

  /** Refuses new ones, gives the running ones `graceMs` to finish, and aborts the rest. */
  async close(graceMs: number): Promise<void> {
    this.closing = true
    const timer = setDeadline(() => this.stopper.abort(shuttingDown()), graceMs)
    await Promise.allSettled(this.running.values())
    clearTimeout(timer)
  }
}
