import type { Kysely } from 'kysely'
import type { BackendTransaction } from '../backend.js'
import { listRecords } from './list-records.js'
import { keyRowsOf, recordOf, rowOf } from './rows.js'
import { type RecordTable, type Tables, tableOf } from './tables.js'

/** Reads and writes in the SQL that both databases speak. */
export function operationsOn(db: Kysely<Tables>): BackendTransaction {
  async function deleteFrom(table: RecordTable | 'turnwire_keys', collection: string, id: string): Promise<void> {
    await db.deleteFrom(table).where('collection', '=', collection).where('id', '=', id).execute()
  }

  return {
    async get(collection, id) {
      const byId = db.selectFrom(tableOf(collection)).where('collection', '=', collection).where('id', '=', id)
      const row = await byId.selectAll().executeTakeFirst()
      return row ? recordOf(row) : null
    },
    list: async (collection, query = {}) => (await listRecords(db, collection, query)).map(recordOf),
    async put(collection, record, before) {
      const row = rowOf(collection, record)
      if (before) {
        await db
          .updateTable(tableOf(collection))
          .set({ data: row.data, updated_at: row.updated_at })
          .where('collection', '=', collection)
          .where('id', '=', row.id)
          .execute()
        await deleteFrom('turnwire_keys', collection, row.id)
      } else {
        await db.insertInto(tableOf(collection)).values(row).execute()
      }
      await db.insertInto('turnwire_keys').values(keyRowsOf(collection, record)).execute()
    },
    async delete(collection, { recordId }) {
      await deleteFrom(tableOf(collection), collection, recordId)
      await deleteFrom('turnwire_keys', collection, recordId)
    },
  }
}
