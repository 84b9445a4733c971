import { type Kysely, sql } from 'kysely'
import type { Backend, BackendTransaction } from '../backend.js'
import { entriesOf, searchedText } from '../search/terms.js'
import { listRecords } from './list-records.js'
import { keyRowsOf, type RecordRow, recordOf, rowOf } from './rows.js'
import type { SearchIndex } from './search-index.js'
import { type RecordTable, type Tables, tableOf } from './tables.js'

/** Reads and writes in the SQL that both databases speak. */
export function operationsOn(db: Kysely<Tables>, index: SearchIndex): BackendTransaction & Pick<Backend, 'lookUp'> {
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
    async lookUp(lookup) {
      const { rows } = await sql<RecordRow & { place: number | string }>`
        select r.*, found.place from (${index.select(lookup)}) as found cross join turnwire_records r
        where r.collection = found.collection and r.id = found.id order by found.place desc`.execute(db)
      return rows.map((row) => ({ place: Number(row.place), record: recordOf(row) }))
    },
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
      const indexed = searchedText(collection, before)
      if (indexed === searchedText(collection, record) && before?.data.userId === record.data.userId) return
      if (indexed) await index.remove(db, collection, row.id)
      await index.add(db, entriesOf(collection, [record]))
    },
    async delete(collection, record) {
      const { recordId } = record
      if (searchedText(collection, record)) await index.remove(db, collection, recordId)
      await deleteFrom(tableOf(collection), collection, recordId)
      await deleteFrom('turnwire_keys', collection, recordId)
    },
  }
}
