import { type ColumnDefinitionBuilder, type Kysely, sql } from 'kysely'
import { createSearch } from './create-search.js'
import type { Tables } from './tables.js'

export type Dialect = 'sqlite' | 'postgres'

const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull()

/** A database's version is the number of these it has had. Add to the end; never change one that is released. */
const MIGRATIONS: ((db: Kysely<Tables>, dialect: Dialect) => Promise<void>)[] = [
  async function createRecords({ schema }, dialect) {
    // Keys must sort by their bytes. PostgreSQL would otherwise follow the database's language.
    const text = dialect === 'postgres' ? sql`text collate "C"` : 'text'
    await schema
      .createTable('turnwire_records')
      .addColumn('collection', text, required)
      .addColumn('id', text, required)
      .addColumn('created_by', text, required)
      .addColumn('created_at', text, required)
      .addColumn('updated_at', text, required)
      .addColumn('data', text, required)
      .addPrimaryKeyConstraint('turnwire_records_id', ['collection', 'id'])
      .execute()
    await schema
      .createIndex('turnwire_records_created')
      .on('turnwire_records')
      .columns(['collection', 'created_at', 'id'])
      .execute()
    await schema
      .createIndex('turnwire_records_updated')
      .on('turnwire_records')
      .columns(['collection', 'updated_at', 'created_at', 'id'])
      .execute()
    await schema
      .createTable('turnwire_keys')
      .addColumn('collection', text, required)
      .addColumn('id', text, required)
      .addColumn('field', text, required)
      .addColumn('value', text, required)
      .addColumn('created_at', text, required)
      .addPrimaryKeyConstraint('turnwire_keys_id', ['collection', 'id', 'field'])
      .execute()
    await schema
      .createIndex('turnwire_keys_value')
      .on('turnwire_keys')
      .columns(['collection', 'field', 'value', 'created_at', 'id'])
      .execute()
    if (dialect !== 'postgres') return
    await schema
      .createTable('turnwire_changes')
      .addColumn('id', 'bigint', (column) => column.generatedAlwaysAsIdentity().primaryKey())
      .addColumn('created_at', 'timestamptz', (column) => column.notNull().defaultTo(sql`clock_timestamp()`))
      .addColumn('changes', text, required)
      .execute()
  },
  async function createJobs({ schema }, dialect) {
    const text = dialect === 'postgres' ? sql`text collate "C"` : 'text'
    await schema
      .createTable('async_jobs')
      .addColumn('collection', text, required)
      .addColumn('id', text, required)
      .addColumn('created_by', text, required)
      .addColumn('created_at', text, required)
      .addColumn('updated_at', text, required)
      .addColumn('data', text, required)
      .addPrimaryKeyConstraint('turnwire_jobs_id', ['collection', 'id'])
      .execute()
  },
  createSearch,
]

/** Brings the database to this release's version. `db` is a transaction that keeps other processes out. */
export async function migrate(db: Kysely<Tables>, dialect: Dialect): Promise<void> {
  await db.schema
    .createTable('turnwire_migrations')
    .ifNotExists()
    .addColumn('version', 'integer', (column) => column.primaryKey())
    .execute()
  const applied = await db.selectFrom('turnwire_migrations').select('version').execute()
  const version = Math.max(0, ...applied.map((row) => row.version))
  if (version > MIGRATIONS.length) {
    throw new Error(
      `it was written by a newer turnwire (format ${version}; this release reads up to ${MIGRATIONS.length}). Upgrade turnwire`,
    )
  }
  for (const [index, migration] of MIGRATIONS.entries()) {
    if (index < version) continue
    await migration(db, dialect)
    await db
      .insertInto('turnwire_migrations')
      .values({ version: index + 1 })
      .execute()
  }
}
