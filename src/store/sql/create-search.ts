import { type Kysely, sql } from 'kysely'
import { type Position, positionOf } from '../../schema/matching.js'
import { entriesOf, SEARCHED } from '../search/terms.js'
import { listRecords } from './list-records.js'
import { recordOf } from './rows.js'
import { SEARCH_INDEXES } from './search-index.js'
import type { Tables } from './tables.js'

const BATCH = 200

const STATEMENTS = {
  sqlite: [
    `create table turnwire_search (
      place integer primary key, collection text not null, id text not null, unique (collection, id))`,
    // It keeps neither the text nor the terms' positions: only which rows have which terms.
    `create virtual table turnwire_terms using fts5 (
      terms, tokenize = 'ascii', content = '', contentless_delete = 1, detail = none)`,
  ],
  postgres: [
    `create table turnwire_search (
      collection text collate "C", id text collate "C", place bigint not null, terms tsvector not null,
      primary key (collection, id))`,
    // Every search reads the whole list of pending entries, and one commit merges it: a short one is kind to both.
    'create index turnwire_search_terms on turnwire_search using gin (terms) with (gin_pending_list_limit = 256)',
  ],
}

/** The migration that makes the search index, and fills it with the chats and messages that are there. */
export async function createSearch(db: Kysely<Tables>, dialect: keyof typeof STATEMENTS): Promise<void> {
  for (const statement of STATEMENTS[dialect]) await sql.raw(statement).execute(db)
  for (const collection of SEARCHED.keys()) {
    let after: Position | undefined
    do {
      const records = (await listRecords(db, collection, { after, limit: BATCH })).map(recordOf)
      await SEARCH_INDEXES[dialect].add(db, entriesOf(collection, records))
      const last = records[BATCH - 1]
      after = last && positionOf(last)
    } while (after)
  }
}
