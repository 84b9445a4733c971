import { UpkeepLoop } from '../../http/upkeep-loop.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import type { ChargeLine } from './charge.js'
import type { Outbox } from './outbox.js'
import { getTab, insertTab, TABS, updateTab } from './stored-tab.js'
import type { OpenTab } from './tab.js'

const MAX_PAUSE_MS = 1000
const SWEPT_PER_ROUND = 200

/** About once a second: keeps this process's tabs alive and up to date, and ends those that were left behind. */
export class Upkeep {
  private readonly loop: UpkeepLoop

  constructor(
    private readonly outbox: Outbox,
    private readonly open: ReadonlyMap<string, OpenTab>,
  ) {
    this.loop = new UpkeepLoop({
      pauseMs: Math.min(outbox.leaseMs / 4, MAX_PAUSE_MS),
      run: (storeWasDown) => this.run(storeWasDown),
      onFailure: (error) => outbox.logger.warn('turnwire: billing upkeep failed', { cause: safeMessageOf(error) }),
    })
  }

  start(): void {
    this.loop.start('after a pause')
  }

  stop(): Promise<void> {
    return this.loop.stop()
  }

  private async run(storeWasDown: boolean): Promise<void> {
    await this.renew()
    // Not awaited, because a slow `bill` must not hold up the leases.
    for (const [id, tab] of this.open) void tab.note((line) => this.save(id, line))
    // No process could renew while the store was down, so each gets a round to do that first.
    if (!storeWasDown) await this.sweep()
  }

  private async renew(): Promise<void> {
    const { store, owner, leaseMs, running } = this.outbox
    const active = new Set([...this.open.keys(), ...running.keys(), ...this.outbox.stuck()])
    if (active.size === 0) return
    const due = (await store.list(TABS, { where: { owner } })).filter(
      ({ recordId, data }) => active.has(recordId) && Number(data.until) < Date.now() + leaseMs * 0.75,
    )
    if (due.length === 0) return
    await store.transaction(async (tx) => {
      for (const { recordId } of due)
        if ((await getTab(tx, recordId))?.owner === owner) await updateTab(tx, recordId, this.outbox.lease())
    })
  }

  private async save(id: string, noted: ChargeLine): Promise<void> {
    if (this.loop.stopped) return
    await this.outbox.store.transaction(async (tx) => {
      const stored = await getTab(tx, id)
      if (!stored) await insertTab(tx, id, { ...this.outbox.lease(), noted })
      else if (!stored.ending && stored.noted?.amount_microcredits !== noted.amount_microcredits)
        await updateTab(tx, id, { noted })
    })
  }

  private async sweep(): Promise<void> {
    const oldest = await this.outbox.store.list(TABS, { orderBy: 'until', limit: SWEPT_PER_ROUND })
    const lapsed = oldest.filter(({ recordId, data }) => Number(data.until) <= Date.now() && !this.open.has(recordId))
    for (const id of [...this.outbox.stuck(), ...lapsed.map(({ recordId }) => recordId)]) void this.outbox.deliver(id)
  }
}
