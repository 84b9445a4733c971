import type { ChatError } from '../../schema/errors.js'
import { MAX_PAGE_SIZE } from '../../schema/limits.js'
import { comparePositions, cursorAfter, matches, positionOf } from '../../schema/matching.js'
import type { DataRecord, QueryOptions, RecordChange, RecordData, RecordPage } from '../../schema/records.js'
import { type Live, LiveValue } from '../live.js'
import { type Api, toChatError } from '../requests/api.js'
import { backoffMs, isPassing } from '../requests/backoff.js'

export interface QueryState<T = RecordData> {
  /** After an error, those that had loaded. */
  records: DataRecord<T>[]
  status: 'loading' | 'ready' | 'error'
  error?: ChatError
  hasMore: boolean
  loadingMore: boolean
}

/** The first `limit` records of a query, kept current and in order. */
export interface LiveQuery<T = RecordData> extends Live<QueryState<T>> {
  /** Takes in `limit` more records. */
  loadMore(): Promise<void>
  /** Reads again from the server. It never rejects: a failure shows in the state. */
  refresh(): Promise<void>
}

export interface WindowOptions extends QueryOptions {
  /** A new record does not push the last one out, as a thread's new message must not. */
  grows?: boolean
}

const LOADING: QueryState = { records: [], status: 'loading', hasMore: false, loadingMore: false }

export class QueryWindow extends LiveValue<QueryState> implements LiveQuery {
  private state = LOADING
  private readonly pageSize: number
  private size: number
  /** Reads run one after another, each on the result of the last. */
  private reads: Promise<void> = Promise.resolve()
  private nextRefresh?: Promise<void>
  /** The changes heard during the current read, whose answer may be older than they are. */
  private heard?: RecordChange[]
  private failures = 0
  private retryTimer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly api: Api,
    readonly collection: string,
    private readonly options: WindowOptions,
    private readonly register: (query: QueryWindow) => () => void,
  ) {
    super(LOADING)
    this.pageSize = options.limit ?? MAX_PAGE_SIZE
    this.size = this.pageSize
  }

  protected compute(): QueryState {
    return this.state
  }

  protected start(): () => void {
    const unregister = this.register(this)
    void this.refresh()
    return () => {
      clearTimeout(this.retryTimer)
      unregister()
    }
  }

  readonly refresh = (): Promise<void> => {
    this.nextRefresh ??= this.read(() => {
      this.nextRefresh = undefined
      return this.fetchFrom([])
    })
    return this.nextRefresh
  }

  readonly loadMore = (): Promise<void> => {
    if (!this.state.hasMore || this.state.loadingMore) return this.reads
    this.size = Math.max(this.size, this.state.records.length) + this.pageSize
    this.set({ loadingMore: true })
    return this.read(() => this.fetchFrom(this.state.records)).then(() => this.set({ loadingMore: false }))
  }

  apply(changes: RecordChange[]): void {
    this.heard?.push(...changes)
    if (this.state.status !== 'loading') this.show(this.state.records, this.state.hasMore, changes)
  }

  clear(): void {
    this.heard = undefined
    this.size = this.pageSize
    this.state = LOADING
    this.changed()
    if (this.active) void this.refresh()
  }

  private read(fetchWindow: () => Promise<[DataRecord[], boolean]>): Promise<void> {
    this.reads = this.reads.then(async () => {
      const heard: RecordChange[] = []
      this.heard = heard
      clearTimeout(this.retryTimer)
      try {
        const [records, hasMore] = await fetchWindow()
        if (this.heard !== heard) return
        this.failures = 0
        // In this order, so that no watcher takes an empty list for the answer.
        this.show(records, hasMore, heard)
        this.set({ status: 'ready', error: undefined })
      } catch (error) {
        if (this.heard === heard) this.fail(toChatError(error))
      } finally {
        this.heard = undefined
      }
    })
    return this.reads
  }

  /** Adds pages to `known` until the window is full. A window that grows also reaches back to its last record. */
  private async fetchFrom(known: DataRecord[]): Promise<[DataRecord[], boolean]> {
    const { where, orderBy, orderDir, grows } = this.options
    const records = [...known]
    const edge = grows ? this.state.records.at(-1) : undefined
    for (;;) {
      const last = records.at(-1)
      const missing = this.size - records.length
      const limit = String(Math.min(MAX_PAGE_SIZE, missing > 0 ? missing : this.pageSize))
      const params = {
        where: JSON.stringify(where),
        orderBy,
        orderDir,
        limit,
        cursor: last && cursorAfter(last, orderBy),
      }
      const query = new URLSearchParams(Object.entries(params).filter((entry): entry is [string, string] => !!entry[1]))
      const page = await this.api.json<RecordPage>(`/api/records/${encodeURIComponent(this.collection)}?${query}`)
      records.push(...page.records)
      const reached = records.at(-1)
      if (!page.nextCursor || !reached) return [records, false]
      if (records.length >= this.size && !(edge && this.compare(reached, edge) < 0)) return [records, true]
    }
  }

  private show(base: DataRecord[], hasMore: boolean, changes: RecordChange[]): void {
    const shown = new Map(this.state.records.map((record) => [record.recordId, record]))
    let records = this.withChanges(base, hasMore, changes).map((record) => {
      const same = shown.get(record.recordId)
      return same?.updatedAt === record.updatedAt ? same : record
    })
    if (this.options.grows) this.size = Math.max(this.size, records.length)
    const overflows = records.length > this.size
    if (overflows) records = records.slice(0, this.size)
    const unchanged = records.length === shown.size && records.every((record, at) => record === this.state.records[at])
    this.set({ records: unchanged ? this.state.records : records, hasMore: hasMore || overflows })
    if (hasMore && records.length < this.size && !this.state.loadingMore) void this.refresh()
  }

  private withChanges(base: DataRecord[], hasMore: boolean, changes: RecordChange[]): DataRecord[] {
    const byId = new Map(base.map((record) => [record.recordId, record]))
    // Past the last loaded record lie records that were never read, so nothing can be placed there.
    const edge = hasMore ? base.at(-1) : undefined
    for (const change of changes) {
      if (change.type === 'remove') {
        byId.delete(change.recordId)
        continue
      }
      const { record } = change
      if ((byId.get(record.recordId)?.updatedAt ?? '') >= record.updatedAt) continue
      const belongs = matches(record, this.options.where) && !(edge && this.compare(record, edge) > 0)
      if (belongs) byId.set(record.recordId, record)
      else byId.delete(record.recordId)
    }
    return [...byId.values()].sort(this.compare)
  }

  private readonly compare = (a: DataRecord, b: DataRecord): number => {
    const { orderBy, orderDir } = this.options
    return comparePositions(positionOf(a, orderBy), positionOf(b, orderBy), orderDir)
  }

  private fail(error: ChatError): void {
    const refused = error.status === 401 || error.status === 403
    this.set({ status: 'error', error, ...(refused && { records: [], hasMore: false }) })
    if (this.active && isPassing(error)) this.retryTimer = setTimeout(this.refresh, backoffMs(this.failures++))
  }

  private set(patch: Partial<QueryState>): void {
    if (Object.entries(patch).every(([key, value]) => this.state[key as keyof QueryState] === value)) return
    this.state = { ...this.state, ...patch }
    this.changed()
  }
}
