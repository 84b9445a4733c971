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

  /** The charge for what has been used so far. */
  async lineSoFar(): Promise<ChargeLine | undefined> {
    if (!this.outputSoFar || this.ending) return undefined
    return this.draft({ output: await this.outputSoFar(), estimated: true })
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
    this.ending = decide()
      .then(this.send, async (error: unknown) => {
        await this.send({})
        throw error
      })
      .finally(this.markEnded)
    return this.ending
  }
}
