import { type Kysely, sql } from 'kysely'
import type { BackendTransaction } from '../backend.js'
import { type Entry, entriesOf } from '../search/terms.js'
import { operationsOn } from '../sql/operations.js'
import { type KeyRow, keyRowsOf, type RecordRow, recordOf, rowOf } from '../sql/rows.js'
import { SEARCH_INDEXES } from '../sql/search-index.js'
import { type RecordTable, type Tables, tableOf } from '../sql/tables.js'
import type { ChangeChannel } from './change-channel.js'

type Insert = { row: RecordRow; keys: KeyRow[]; entries: Entry[] }

/**
 * A transaction's operations, where `get` locks its row. Every statement is a round trip, so inserts wait until a list
 * or the commit needs them, and the read that precedes each write is not repeated.
 */
export function lockingOperationsOn(tx: Kysely<Tables>, channel: ChangeChannel): BackendTransaction {
  const operations = operationsOn(tx, SEARCH_INDEXES.postgres)
  const unsent = new Map<string, Insert>()
  let lastRead: { name: string; row: RecordRow | undefined } | undefined

  /** Comes before every statement but a `get`, so that the statement sees all earlier writes. */
  async function catchUp(): Promise<void> {
    lastRead = undefined
    const inserts = [...unsent.values()]
    unsent.clear()
    for (const table of new Set(inserts.map(({ row }) => tableOf(row.collection)))) {
      const ofTable = inserts.filter(({ row }) => tableOf(row.collection) === table)
      await insertAll(tx, table, ofTable)
    }
    const entries = inserts.flatMap((insert) => insert.entries)
    await SEARCH_INDEXES.postgres.add(tx, entries)
  }

  async function lock(collection: string, id: string): Promise<RecordRow | undefined> {
    const name = nameOf(collection, id)
    if (lastRead?.name === name) return lastRead.row
    const { rows } = await sql<RecordRow>`
      select * from ${sql.table(tableOf(collection))}
      where collection = ${collection} and id = ${id} for update`.execute(tx)
    lastRead = { name, row: rows[0] }
    return rows[0]
  }

  return {
    async get(collection, id) {
      const row = unsent.get(nameOf(collection, id))?.row ?? (await lock(collection, id))
      return row ? recordOf(row) : null
    },
    async list(collection, query) {
      await catchUp()
      return operations.list(collection, query)
    },
    async put(collection, record, before) {
      if (before) {
        await catchUp()
        await operations.put(collection, record, before)
      } else {
        unsent.set(nameOf(collection, record.recordId), {
          row: rowOf(collection, record),
          keys: keyRowsOf(collection, record),
          entries: entriesOf(collection, [record]),
        })
      }
      lastRead = undefined
    },
    async delete(collection, record) {
      await catchUp()
      await operations.delete(collection, record)
      lastRead = undefined
    },
    async finish(changes) {
      await catchUp()
      await channel.announce(tx, changes)
    },
  }
}

function nameOf(collection: string, id: string): string {
  return `${collection} ${id}`
}

/** The rows travel as JSON, because a statement takes only 65,535 parameters. */
async function insertAll(tx: Kysely<Tables>, table: RecordTable, inserts: Insert[]): Promise<void> {
  const rows = JSON.stringify(inserts.map(({ row }) => row))
  const keys = JSON.stringify(inserts.flatMap(({ keys }) => keys))
  await sql`
    with records as (
      insert into ${sql.table(table)} select * from json_populate_recordset(null::${sql.table(table)}, ${rows})
    )
    insert into turnwire_keys select * from json_populate_recordset(null::turnwire_keys, ${keys})`.execute(tx)
}
