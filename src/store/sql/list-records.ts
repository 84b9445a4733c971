import { type Kysely, type RawBuilder, sql } from 'kysely'
import { type FieldKey, keysOfFilter } from '../indexed-fields.js'
import { isRecordId, type StoreQuery } from '../store.js'
import { type Tables, tableOf } from './tables.js'

type Row = Tables['turnwire_records']
type Fragment = RawBuilder<unknown>

/** Filters with at least this many records count as equally common. */
const PROBE_LIMIT = 1000

/** Runs a query in the database: one filter's index leads, in order of age, and the others are looked up per record. */
export async function listRecords(db: Kysely<Tables>, collection: string, query: StoreQuery): Promise<Row[]> {
  const { where = {}, orderBy = 'createdAt', orderDir, limit, after } = query
  const { recordId } = where
  if (recordId !== undefined && !(typeof recordId === 'string' && isRecordId(recordId))) return []
  const filters = keysOfFilter(where)
  const lead = recordId === undefined ? await rarest(db, collection, filters) : undefined

  const conditions: Fragment[] = [sql`r.collection = ${collection}`]
  if (recordId !== undefined) conditions.push(sql`r.id = ${recordId}`)
  if (lead)
    conditions.push(sql`k.collection = ${collection} and k.field = ${lead[0]} and k.value = ${lead[1]} and r.id = k.id`)
  for (const filter of filters) if (filter !== lead) conditions.push(sql`${keyOf(filter[0])} = ${filter[1]}`)
  for (const [field, value] of Object.entries(where)) if (value === null) conditions.push(sql`${keyOf(field)} = ''`)

  const order: Fragment[] = lead ? [sql`k.created_at`, sql`k.id`] : [sql`r.created_at`, sql`r.id`]
  if (orderBy !== 'createdAt') order.unshift(orderBy === 'updatedAt' ? sql`r.updated_at` : keyOf(orderBy))
  const [direction, follows] = orderDir === 'desc' ? [sql`desc`, sql`<`] : [sql`asc`, sql`>`]
  if (after) conditions.push(sql`(${sql.join(order)}) ${follows} (${sql.join(after.slice(-order.length))})`)

  // SQLite never reorders a cross join, so the lead stays the outer loop.
  const { rows } = await sql<Row>`
    select r.* from ${lead ? sql`turnwire_keys k cross join` : sql``} ${sql.table(tableOf(collection))} r
    where ${sql.join(conditions, sql` and `)}
    order by ${sql.join(order.map((column) => sql`${column} ${direction}`))}
    ${limit === undefined ? sql`` : sql`limit ${limit}`}`.execute(db)
  return rows
}

/** A field's sort key; empty if the record has none. */
function keyOf(field: string): Fragment {
  return sql`coalesce((select value from turnwire_keys where collection = r.collection and id = r.id and field = ${field}), '')`
}

/** The planner has no statistics on single values, so count each filter's records, up to a bound. */
async function rarest(db: Kysely<Tables>, collection: string, filters: FieldKey[]): Promise<FieldKey | undefined> {
  if (filters.length < 2) return filters[0]
  const counts: number[] = []
  for (const [field, value] of filters) {
    const { rows } = await sql<{ count: number }>`
      select count(*) as count from (
        select 1 from turnwire_keys where collection = ${collection} and field = ${field} and value = ${value} limit ${PROBE_LIMIT}
      ) as probe`.execute(db)
    counts.push(Number(rows[0]?.count))
  }
  return filters[counts.indexOf(Math.min(...counts))]
}
