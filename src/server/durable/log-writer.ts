import type { Store } from '../../store/store.js'
import type { TurnLog } from '../turn/turn-log.js'
import { getLogHead, writeBatch } from './stored-log.js'

/** What a crash can lose, and how far readers on other servers are behind. */
const WRITE_EVERY_MS = 400
/** One transaction serves this many turns, and holds up their commits meanwhile. */
const TURNS_AT_ONCE = 50

/** Copies the logs of this process's running turns to the store. A failed write is made up for by the next. */
export class LogWriter {
  private readonly logs = new Map<string, TurnLog>()
  private last: Promise<void> = Promise.resolve()
  private timer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly store: Store,
    private readonly onError: (error: unknown) => void,
  ) {}

  keep(asstId: string, log: TurnLog): void {
    this.logs.set(asstId, log)
    log.storeNow = () => this.writeNext([[asstId, log]])
    this.timer ??= setTimeout(this.write, WRITE_EVERY_MS)
  }

  drop(asstId: string): void {
    this.logs.delete(asstId)
  }

  stop(): void {
    this.logs.clear()
    clearTimeout(this.timer)
  }

  private readonly write = async (): Promise<void> => {
    const startedAt = Date.now()
    const due = [...this.logs].filter(([, log]) => log.unstored().chunks.length > 0)
    while (due.length > 0) await this.writeNext(due.splice(0, TURNS_AT_ONCE))
    const wait = Math.max(0, Math.min(WRITE_EVERY_MS, startedAt + WRITE_EVERY_MS - Date.now()))
    this.timer = this.logs.size > 0 ? setTimeout(this.write, wait) : undefined
  }

  /** One write at a time, or a shorter batch could replace a longer one. */
  private writeNext(logs: [string, TurnLog][]): Promise<void> {
    this.last = this.last.then(() => this.writeSome(logs)).catch(this.onError)
    return this.last
  }

  private async writeSome(logs: [string, TurnLog][]): Promise<void> {
    const current = logs.filter(([asstId, log]) => this.logs.has(asstId) && log.unstored().chunks.length > 0)
    const batches = current.map(([asstId, log]) => ({ asstId, log, batch: log.unstored() }))
    if (batches.length === 0) return
    await this.store.transaction(async (tx) => {
      for (const { asstId, batch } of batches) {
        // A log that has ended or is gone takes no more: the turn was committed, recovered or deleted meanwhile.
        if ((await getLogHead(tx, asstId))?.ended === false) await writeBatch(tx, asstId, batch)
      }
    })
    for (const { log, batch } of batches) log.markStored(batch)
  }
}
