import type { Position } from '../schema/matching.js'
import type { DataRecord, QueryOptions, RecordData } from '../schema/records.js'

export interface StoreQuery extends QueryOptions {
  /** Only records that come after this place in the ordering. */
  after?: Position
}

export interface TextQuery {
  userId: string
  text: string
  limit: number
  /** The `next` of the page before. */
  before?: number
}

export interface Found {
  records: DataRecord[]
  /** Absent on the last page. */
  next?: number
}

export interface StoreReader {
  get(collection: string, recordId: string): Promise<DataRecord | null>
  /** The rarest filter leads the search; of equally common ones, the first. */
  list(collection: string, query?: StoreQuery): Promise<DataRecord[]>
}

export interface NewRecord extends Pick<DataRecord, 'recordId' | 'data' | 'createdBy'> {
  /** A time that the store once gave, to put a record back in its place. `updatedAt` is new all the same. */
  createdAt?: string
}

export interface UpdateOptions {
  /** Moves `updatedAt` by a microsecond only: the record is newer than it was, and keeps its place among the others. */
  quiet?: boolean
}

/** Inside a transaction use this alone: a call on the store itself would wait for the transaction to end. */
export interface Transaction extends StoreReader {
  /** Throws a `conflict` error if the id is taken. */
  insert(collection: string, record: NewRecord): Promise<DataRecord>
  /** Merges `patch` into the record's data; `undefined` removes a field. Null if there is no such record. */
  update(collection: string, recordId: string, patch: RecordData, options?: UpdateOptions): Promise<DataRecord | null>
  /** Whether there was such a record. */
  remove(collection: string, recordId: string): Promise<boolean>
}

/** An insert has no `before`, a removal no `after`. */
export interface StoreChange {
  collection: string
  before?: DataRecord
  after?: DataRecord
}

/**
 * Where records live; it knows nothing of permissions or schemas. Get one from `memoryStore`, `sqliteStore` or
 * `postgresStore` and hand it to the server and the history helpers. Its methods are internal, and may change in any
 * release.
 */
export interface Store extends StoreReader {
  /** A user's chats whose title, or messages whose content, has every word of a text; the newest first. */
  search(collection: string, query: TextQuery): Promise<Found>
  /**
   * All or nothing. A write's time is later than that of every record that the transaction has read or written, unless
   * the write is `quiet`.
   *
   * A record that `tx.get` found stays as it is until the commit; what `tx.list` gave may not. `work` runs again if it
   * collides with another transaction, so it must have no effect but through `tx` and its result.
   */
  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T>
  /**
   * Tells of each transaction's changes, after its commit, in whichever process. Of another process's changes to a
   * collection whose name starts with `_` only the ids are known: `data` is `{}` and the other fields are empty.
   *
   * `onGap` is called when changes may have been missed, once listening works again. Gives the function that ends both.
   */
  subscribe(listener: (changes: StoreChange[]) => void, onGap?: () => void): () => void
  /** Waits for running work and releases the database. A later call opens it again. */
  close(): Promise<void>
}

/** The gateway's jobs. A database keeps this collection in a table of its own, `async_jobs`. */
export const JOBS = '_async-jobs'

const RECORD_ID = /^[!-~]{1,256}$/

/** Ids reach columns as they are, so they are printable ASCII. */
export function isRecordId(id: string): boolean {
  return RECORD_ID.test(id)
}
