import type { DataRecord } from '../schema/records.js'
import type { Candidate, Lookup } from './search/terms.js'
import type { StoreChange, StoreReader } from './store.js'

/** `put` and `delete` keep the search index in step, so that no writer can forget to. */
export interface BackendTransaction extends StoreReader {
  put(collection: string, record: DataRecord, before: DataRecord | undefined): Promise<void>
  delete(collection: string, record: DataRecord): Promise<void>
  /** The last step of a transaction that wrote, for a backend that holds writes back or has other processes to tell. */
  finish?(changes: StoreChange[]): Promise<void>
}

/** How a backend that several processes share reports what the others do. */
export interface Subscribers {
  tell(changes: StoreChange[]): void
  tellOfGap(): void
}

/** What a kind of database supplies. Checks, times and change events are the same for all, in `createStore`. */
export interface Backend extends StoreReader {
  lookUp(lookup: Lookup): Promise<Candidate[]>
  /** May run `work` more than once; only the last run counts. */
  transaction<T>(work: (tx: BackendTransaction) => Promise<T>): Promise<T>
  close(): Promise<void>
}
