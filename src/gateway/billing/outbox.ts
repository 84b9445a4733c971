import type { Logger } from '../../http/logger.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import { newId } from '../../schema/ids.js'
import type { Store, Transaction } from '../../store/store.js'
import type { Balance } from './balance.js'
import { learnCost } from './recent-costs.js'
import { type Ending, endTab, getTab, type StoredTab, TABS, updateTab } from './stored-tab.js'

const FIRST_RETRY_MS = 250
const LAST_RETRY_MS = 60_000

/** Takes the ending of each call through the store to the balance, so that it arrives once whichever part fails. */
export class Outbox {
  readonly owner = newId()
  /** Endings that the store has not taken yet. */
  private readonly unsaved = new Map<string, Ending>()
  /** Tabs that the balance has been told of, but that the store still has. */
  private readonly told = new Map<string, StoredTab>()
  readonly running = new Map<string, Promise<void>>()

  constructor(
    readonly store: Store,
    readonly balance: Balance,
    readonly logger: Logger,
    readonly leaseMs: number,
  ) {}

  lease(): Pick<StoredTab, 'owner' | 'until'> {
    return { owner: this.owner, until: Date.now() + this.leaseMs }
  }

  /** The tabs that wait for the store to work again. */
  stuck(): string[] {
    return [...this.unsaved.keys(), ...this.told.keys()].filter((id) => !this.running.has(id))
  }

  /** Ends a call of this process. */
  async send(id: string, ending: Ending): Promise<void> {
    this.unsaved.set(id, ending)
    await this.running.get(id)
    await this.deliver(id)
  }

  /** Tells the balance of a tab that has ended, or whose process is gone. Never rejects: upkeep tries again. */
  deliver(id: string): Promise<void> {
    const run =
      this.running.get(id) ??
      this.run(id)
        .catch((error: unknown) => {
          this.logger.error('turnwire: billing failed, and will be tried again', { id, cause: safeMessageOf(error) })
        })
        .finally(() => this.running.delete(id))
    this.running.set(id, run)
    return run
  }

  private async run(id: string): Promise<void> {
    const told = this.told.get(id)
    if (told) await this.forget(id, told)
    const ending = this.unsaved.get(id)
    const tab = await this.store.transaction((tx) => this.claim(tx, id, ending))
    if (this.unsaved.get(id) === ending) this.unsaved.delete(id)
    if (!tab) return
    await this.tell(id, tab)
    this.told.set(id, tab)
    await this.forget(id, tab)
  }

  private async claim(tx: Transaction, id: string, ending?: Ending): Promise<StoredTab | undefined> {
    const before = await getTab(tx, id)
    const isMine = before?.owner === this.owner
    const hasLapsed = before !== undefined && before.until <= Date.now()
    if (ending && (ending.line || isMine || !before)) await endTab(tx, id, ending, this.lease())
    else if (hasLapsed && !before.ending) await endTab(tx, id, { line: before.noted }, this.lease())
    else if (hasLapsed) await updateTab(tx, id, this.lease())
    const tab = await getTab(tx, id)
    return tab?.ending && tab.owner === this.owner ? tab : undefined
  }

  private async tell(id: string, { ending, reservation, failures = 0 }: StoredTab): Promise<void> {
    try {
      if (ending?.line && reservation) await this.balance.charge(ending.line, reservation)
      else if (ending?.line) await this.balance.charge(ending.line)
      else if (reservation) await this.balance.release?.(reservation)
    } catch (error) {
      const until = Date.now() + Math.min(FIRST_RETRY_MS * 2 ** failures, LAST_RETRY_MS)
      await this.store.transaction(async (tx) => {
        if ((await getTab(tx, id))?.owner !== this.owner) return
        await updateTab(tx, id, { owner: '', until, failures: failures + 1 })
      })
      throw error
    }
  }

  private async forget(id: string, { ending, learning }: StoredTab): Promise<void> {
    await this.store.transaction(async (tx) => {
      // A call that was given up as free may have come back with a charge meanwhile.
      if ((await getTab(tx, id))?.ending?.line?.ref !== ending?.line?.ref) return
      await tx.remove(TABS, id)
      if (learning && ending?.cost !== undefined && ending.cost !== learning.price)
        await learnCost(tx, learning.costId, ending.cost)
    })
    this.told.delete(id)
  }
}
