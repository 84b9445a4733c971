import type { Api } from '../requests/api.js'
import { backoffMs, isPassing, pause } from '../requests/backoff.js'
import type { SessionRows } from '../session/session-rows.js'
import { LocalTurn } from './local-turn.js'
import type { Outbox } from './outbox.js'

interface DispatcherHost {
  api: Api
  rows: SessionRows
  outbox: Outbox
  awaitsApproval(): boolean
  /** A message may be due. */
  onRested(): void
}

/**
 * Decides when the outbox's first message goes out. Every open tab tries to send a stored one, under the same id, and
 * the server makes one turn of that.
 */
export class Dispatcher {
  /** The user has sent anew, and so passed over the approval that the queue waited for. */
  overruled = false
  private isResting = false
  private failures = 0
  /** Until a turn has ended here, only the loaded chat can tell whether it is free for a stored message. */
  private hasRun = false

  constructor(private readonly host: DispatcherHost) {}

  /** The turn to run now, given that none is running. */
  take(): LocalTurn | undefined {
    const { api, rows, outbox } = this.host
    const first = outbox.waiting.find((each) => !each.returned)
    if (!first) this.overruled = false
    if (!first || this.isResting || (!this.overruled && this.host.awaitsApproval())) return undefined
    const id = first.userMessageId
    const isStored = !outbox.isUnsaved(id)
    if (isStored && !(this.hasRun ? rows.isLive : rows.isLoaded)) return undefined
    const turn = new LocalTurn(api, first)
    if (isStored) turn.queued = this.overruled ? 'now' : 'next'
    turn.isForeign = isStored && !outbox.isOwn(id)
    outbox.release(id)
    return turn
  }

  /** Takes note of how a turn ended. True if its message is still the server's queue's to keep, or no longer there. */
  settle(turn: LocalTurn): boolean {
    const { error, queued, asstId, stopping } = turn
    if (asstId) {
      this.hasRun = true
      this.overruled = false
      this.failures = 0
    }
    if (!queued || !error || asstId) return false
    // By status, as a refusal whose body was cut off has no code.
    if (error.status === 409 || (isPassing(error) && !stopping)) {
      this.rest()
      return true
    }
    // It would be refused for good, and its own tab may be closed: it comes back to the draft here.
    turn.isForeign &&= isPassing(error)
    return false
  }

  /** Sends nothing until the chat has been read again. */
  rest(): void {
    const { rows } = this.host
    this.isResting = true
    const waited = pause(backoffMs(this.failures++), new AbortController().signal)
    void Promise.all([waited, rows.refresh('queue'), rows.refresh()]).then(() => {
      this.isResting = false
      this.host.onRested()
    })
  }
}
