import type { Generated } from 'kysely'
import { JOBS } from '../store.js'

/** The tables as the latest migration leaves them. Text that users wrote is only ever stored as JSON, a sort key or terms. */
export interface Tables {
  turnwire_migrations: { version: number }
  turnwire_records: {
    collection: string
    id: string
    /** JSON. */
    created_by: string
    created_at: string
    updated_at: string
    /** JSON. */
    data: string
  }
  async_jobs: Tables['turnwire_records']
  /** One row for each text, number and boolean of a record. */
  turnwire_keys: { collection: string; id: string; field: string; value: string; created_at: string }
  /** One row for each title and message. PostgreSQL has its terms in a further column, SQLite in `turnwire_terms`. */
  turnwire_search: { collection: string; id: string; place: number }
  /** PostgreSQL only: the changes of recent transactions that were too large for a notification, as JSON. */
  turnwire_changes: { id: Generated<string>; created_at: Generated<Date>; changes: string }
}

export type RecordTable = 'turnwire_records' | 'async_jobs'

/** The table that holds a collection's records. Their keys are in `turnwire_keys` either way. */
export function tableOf(collection: string): RecordTable {
  return collection === JOBS ? 'async_jobs' : 'turnwire_records'
}
