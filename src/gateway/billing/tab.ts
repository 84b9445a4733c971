import type { Transaction } from '../../store/store.js'
import type { ChargeLine } from './charge.js'
import type { Outcome } from './pricing.js'
import { type Ending, FOREVER, updateTab } from './stored-tab.js'

/** The bill of one running call. Only the first `settle` or `release` counts. */
export interface Tab {
  /** Says how to get the output so far. It is billed now and then, for the case that the process is killed. */
  progress(outputSoFar: () => unknown): void
  /** Charges the call. Rejects only if its charge cannot be drafted; the reservation ends either way. */
  settle(outcome: Outcome): Promise<void>
  /** Ends the call with no charge. */
  release(): Promise<void>
  /** Hands the reservation to the job that `tx` makes. After the commit only `Billing.end` ends it. */
  keep(tx: Transaction): Promise<void>
}

export const FREE_TAB: Tab = {
  progress() {},
  async settle() {},
  async release() {},
  async keep() {},
}

export class OpenTab implements Tab {
  private outputSoFar?: () => unknown
  private isNoting = false
  private saving?: Promise<void>
  private ending?: Promise<void>
  private markEnded = (): void => {}
  readonly ended = new Promise<void>((resolve) => {
    this.markEnded = resolve
  })

  constructor(
    private readonly id: string,
    private readonly draft: (outcome: Outcome) => Promise<ChargeLine | undefined>,
    private readonly send: (ending: Ending) => Promise<void>,
  ) {}

  progress(outputSoFar: () => unknown): void {
    this.outputSoFar = outputSoFar
  }

  /** Drafts the charge for what has been used so far and saves it, unless the last note is still on its way. */
  async note(save: (line: ChargeLine) => Promise<void>): Promise<void> {
    if (!this.outputSoFar || this.ending || this.isNoting) return
    this.isNoting = true
    try {
      const line = await this.draft({ output: await this.outputSoFar(), estimated: true })
      if (line && !this.ending) this.saving = save(line)
      await this.saving
    } catch {
      // A note is a precaution. A broken `bill` is reported when the call ends, and a broken store by upkeep.
    }
    this.saving = undefined
    this.isNoting = false
  }

  settle(outcome: Outcome): Promise<void> {
    return this.end(async () => {
      const line = await this.draft(outcome)
      return { line, cost: outcome.estimated ? undefined : (line?.amount_microcredits ?? 0) }
    })
  }

  release(): Promise<void> {
    return this.end(async () => ({}))
  }

  keep(tx: Transaction): Promise<void> {
    return updateTab(tx, this.id, { owner: '', until: FOREVER })
  }

  private end(decide: () => Promise<Ending>): Promise<void> {
    if (this.ending) return this.ended
    // A note that reached the store after the ending would be charged as if the process had died.
    this.ending = Promise.allSettled([this.saving])
      .then(decide)
      .then(this.send, async (error: unknown) => {
        await this.send({})
        throw error
      })
      .finally(this.markEnded)
    return this.ending
  }
}
