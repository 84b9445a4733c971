import { UpkeepLoop } from '../../http/upkeep-loop.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import type { Transaction } from '../../store/store.js'
import { sweepFiles } from '../files/index.js'
import type { Settings } from '../settings.js'
import { type Lease, listLeases } from './lease.js'
import { forEachAbsent, isAbsent, type Presence } from './presence.js'
import { recoverTurn } from './recover-turn.js'
import { sweepLogs } from './stored-log.js'

/** What upkeep needs of this process's turns. */
export interface OwnTurns {
  /** The ids of those that are being admitted, running, or waiting to be saved. */
  ids(): string[]
  /** Tells a turn what has become of its lease. */
  review(asstId: string, lease: Lease | undefined): Promise<void>
}

/** Four times in a lease's life: renews this server's leases, closes dead servers' turns, and removes old logs and files. */
export class Upkeep {
  private readonly loop: UpkeepLoop

  constructor(
    private readonly settings: Settings,
    private readonly presence: Presence,
    private readonly own: OwnTurns,
  ) {
    this.loop = new UpkeepLoop({
      pauseMs: settings.limits.leaseMs / 4,
      run: (storeWasDown) => this.run(storeWasDown),
      onFailure: (error) => settings.logger.warn('turnwire: upkeep failed', { cause: safeMessageOf(error) }),
    })
  }

  start(): void {
    this.loop.start('now')
  }

  stop(): Promise<void> {
    return this.loop.stop()
  }

  private async run(storeWasDown: boolean): Promise<void> {
    const { store, limits } = this.settings
    await this.tendOwn()
    // No server could renew while the store was down, so each gets a round to do that first.
    if (!storeWasDown) await forEachAbsent(store, (owner) => this.recoverAll(owner))
    await sweepLogs(store, limits.turnLogMs)
    await sweepFiles(this.settings)
  }

  private async tendOwn(): Promise<void> {
    if (this.own.ids().length > 0) await this.presence.renew()
    const before = this.own.ids()
    const leases = await listLeases(this.settings.store, { owner: this.presence.id })
    const byId = new Map(leases.map((lease) => [lease.asstId, lease]))
    for (const asstId of before) await this.own.review(asstId, byId.get(asstId))
    // A lease with no turn: its admission was committed, but reported as failed.
    const current = new Set([...before, ...this.own.ids()])
    for (const lease of leases) if (!current.has(lease.asstId)) await this.recover(lease, async () => true)
  }

  private async recoverAll(owner: string): Promise<void> {
    if (owner === this.presence.id) return
    for (const lease of await listLeases(this.settings.store, { owner }))
      await this.recover(lease, (tx) => isAbsent(tx, owner))
  }

  /** A turn that cannot be closed must not keep the others from it. */
  private async recover(lease: Lease, isOrphan: (tx: Transaction) => Promise<boolean>): Promise<void> {
    const { store, logger } = this.settings
    const ids = { chatId: lease.chatId, asstId: lease.asstId }
    try {
      if (await recoverTurn(store, lease, isOrphan)) logger.warn('turnwire: closed a turn that no server runs', ids)
    } catch (error) {
      logger.error('turnwire: a turn that no server runs could not be closed', { ...ids, cause: safeMessageOf(error) })
    }
  }
}
