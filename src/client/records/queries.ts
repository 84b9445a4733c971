import type { FeedEvent, RecordChange } from '../../schema/records.js'
import { IdleCache } from '../idle-cache.js'
import type { Api } from '../requests/api.js'
import { QueryWindow, type WindowOptions } from './live-query.js'
import { openFeed } from './open-feed.js'
import { shareFeed } from './share-feed.js'

const IDLE_QUERIES = 40

/** The same for equal queries, whatever the order of their keys. */
export function queryKey(collection: string, { where = {}, orderBy, orderDir, limit, grows }: WindowOptions): string {
  const filters = Object.entries(where).filter(([, value]) => value !== undefined)
  filters.sort(([a], [b]) => (a < b ? -1 : 1))
  return JSON.stringify([collection, filters, orderBy ?? 'createdAt', orderDir ?? 'asc', limit, grows])
}

/** A client's live queries, and the one change feed that keeps them current. */
export class Queries {
  private readonly cache = new IdleCache<QueryWindow>(IDLE_QUERIES)
  private readonly active = new Set<QueryWindow>()
  private readonly observers = new Set<(changes: RecordChange[]) => void>()
  private closeFeed?: () => void

  /** With a `shareAs` name, tabs that use the same one for the same user share a connection. */
  constructor(
    private readonly api: Api,
    private readonly shareAs?: string,
  ) {
    api.onUser((changed) => {
      if (changed) {
        this.stopFeed()
        for (const query of new Set([...this.cache.values(), ...this.active])) query.clear()
      }
      this.startFeed()
    })
  }

  get(collection: string, options: WindowOptions): QueryWindow {
    const create = (): QueryWindow => new QueryWindow(this.api, collection, options, (query) => this.register(query))
    return this.cache.obtain(queryKey(collection, options), create)
  }

  async refresh(collection?: string): Promise<void> {
    const due = [...this.active].filter((query) => collection === undefined || query.collection === collection)
    await Promise.all(due.map((query) => query.refresh()))
  }

  /**
   * Runs a write and shows its outcome without waiting for the feed. If the feed spoke of the record meanwhile, it
   * knows at least as much as the write's answer, and has the last word.
   */
  async write<T extends RecordChange>(request: Promise<T>): Promise<T> {
    const heard: RecordChange[] = []
    const observer = (changes: RecordChange[]): void => void heard.push(...changes)
    this.observers.add(observer)
    try {
      const change = await request
      const idOf = (each: RecordChange): string => (each.type === 'put' ? each.record.recordId : each.recordId)
      const about = heard.filter((each) => each.collection === change.collection && idOf(each) === idOf(change))
      this.apply(change.type === 'put' ? [change, ...about] : [change])
      return change
    } finally {
      this.observers.delete(observer)
    }
  }

  private apply(changes: RecordChange[]): void {
    for (const query of [...this.active]) {
      const own = changes.filter((change) => change.collection === query.collection)
      if (own.length > 0) query.apply(own)
    }
  }

  private register(query: QueryWindow): () => void {
    this.active.add(query)
    this.startFeed()
    return () => {
      this.active.delete(query)
      if (this.active.size === 0) this.stopFeed()
    }
  }

  /** It waits for the first answer, which names the user whose feed to share. */
  private startFeed(): void {
    const { api, shareAs } = this
    if (this.closeFeed || this.active.size === 0 || api.user === undefined) return
    const open = (onEvent: (event: FeedEvent) => void): (() => void) => openFeed(api, onEvent)
    const canShare = typeof window !== 'undefined' && typeof BroadcastChannel !== 'undefined'
    this.closeFeed =
      canShare && shareAs !== undefined && api.user
        ? shareFeed(`turnwire feed 1 ${shareAs} ${api.user}`, open, this.hear)
        : open(this.hear)
  }

  private stopFeed(): void {
    this.closeFeed?.()
    this.closeFeed = undefined
  }

  private readonly hear = (event: FeedEvent): void => {
    if (event.type === 'ready') return void this.refresh()
    for (const observer of this.observers) observer(event.changes)
    this.apply(event.changes)
  }
}
