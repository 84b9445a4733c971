// The search index in each database's own full-text machinery. Both take the terms as they are given.
import { type Kysely, type RawBuilder, sql } from 'kysely'
import type { Entry, Lookup } from '../search/terms.js'
import type { Tables } from './tables.js'

export interface SearchIndex {
  add(db: Kysely<Tables>, entries: Entry[]): Promise<void>
  remove(db: Kysely<Tables>, collection: string, id: string): Promise<void>
  /** A query for the `collection`, `id` and `place` of what a lookup finds. */
  select(lookup: Lookup): RawBuilder<unknown>
}

/** FTS5 hands out rows in the order of their ids, so an entry's place is its id, and a page needs no sorting. */
const sqlite: SearchIndex = {
  async add(db, entries) {
    for (const { collection, id, place, terms } of entries) {
      let free = place
      // Taken only if the clock was set back between two runs.
      for (; ; free++) {
        const { numAffectedRows } = await sql`
          insert into turnwire_search (place, collection, id) values (cast(${free} as integer), ${collection}, ${id})
          on conflict (place) do nothing`.execute(db)
        if (numAffectedRows) break
      }
      await sql`insert into turnwire_terms (rowid, terms) values (cast(${free} as integer), ${terms.join(' ')})`.execute(
        db,
      )
    }
  },
  async remove(db, collection, id) {
    const entry = sql`from turnwire_search where collection = ${collection} and id = ${id}`
    await sql`delete from turnwire_terms where rowid = (select place ${entry})`.execute(db)
    await sql`delete ${entry}`.execute(db)
  },
  select: ({ prefixes, before, limit }) => sql`
    select s.* from turnwire_terms t cross join turnwire_search s
    where turnwire_terms match ${prefixes.map((prefix) => `"${prefix}"*`).join(' ')}
      and t.rowid < cast(${before} as integer) and s.place = t.rowid
    order by t.rowid desc limit ${limit}`,
}

const postgres: SearchIndex = {
  async add(db, entries) {
    if (entries.length === 0) return
    await sql`
      insert into turnwire_search
      select collection, id, place, array_to_tsvector(terms)
      from json_to_recordset(${JSON.stringify(entries)}) as entry (collection text, id text, place bigint, terms text[])
      on conflict (collection, id) do update set place = excluded.place, terms = excluded.terms`.execute(db)
  },
  async remove(db, collection, id) {
    await sql`delete from turnwire_search where collection = ${collection} and id = ${id}`.execute(db)
  },
  select: ({ prefixes, before, limit }) => sql`
    select collection, id, place from turnwire_search
    where terms @@ ${prefixes.map((prefix) => `'${prefix}':*`).join(' & ')}::tsquery and place < ${before}
    order by place desc limit ${limit}`,
}

export const SEARCH_INDEXES = { sqlite, postgres }
