import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { Kysely, type SqliteDatabase, SqliteDialect, type SqliteStatement, sql } from 'kysely'
import Database from 'libsql'
import { messageOf } from '../schema/errors.js'
import type { Backend } from './backend.js'
import { createStore } from './create-store.js'
import { migrate } from './sql/migrations.js'
import { operationsOn } from './sql/operations.js'
import { SEARCH_INDEXES } from './sql/search-index.js'
import type { Tables } from './sql/tables.js'
import type { Store } from './store.js'

const STATEMENTS_KEPT = 200

/** A store in one SQLite file, for one server process. The file and its folder are made, and migrated, on first use. */
export function sqliteStore(path: string): Store {
  if (typeof path !== 'string' || path === '') throw new TypeError('sqliteStore needs the path of a file.')
  return createStore(() => open(path))
}

async function open(path: string): Promise<Backend> {
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: async () => connect(path) }) })
  const transact = <T>(work: (tx: Kysely<Tables>) => Promise<T>): Promise<T> =>
    db.connection().execute((tx) => immediately(tx, work))
  try {
    await transact((tx) => migrate(tx, 'sqlite'))
  } catch (cause) {
    await db.destroy()
    throw new Error(`Could not open the database ${path}: ${messageOf(cause)}.`, { cause })
  }
  const { get, list, lookUp } = operationsOn(db, SEARCH_INDEXES.sqlite)
  return {
    get,
    list,
    lookUp,
    transaction: (work) => transact((tx) => work(operationsOn(tx, SEARCH_INDEXES.sqlite))),
    close: () => db.destroy(),
  }
}

function connect(path: string): SqliteDatabase {
  if (path !== ':memory:') mkdirSync(dirname(path), { recursive: true })
  const database = new Database(path)
  database.exec('pragma busy_timeout = 5000; pragma journal_mode = wal; pragma synchronous = full')
  const statements = new Map<string, SqliteStatement>()
  return {
    prepare(text) {
      const known = statements.get(text)
      if (known) return known
      const prepared = database.prepare(text)
      const statement: SqliteStatement = {
        reader: prepared.columns().length > 0,
        all: (parameters) => prepared.all(parameters),
        run: (parameters) => prepared.run(parameters),
        iterate: (parameters) => prepared.iterate(parameters),
      }
      if (statements.size >= STATEMENTS_KEPT) statements.clear()
      statements.set(text, statement)
      return statement
    },
    close() {
      // libsql keeps the file open while a statement lives, so fold the log in now: the one file is then whole.
      database.exec('pragma wal_checkpoint(truncate)')
      database.close()
    },
  }
}

/** Kysely begins deferred transactions, which fail at their first write if another process has written meanwhile. */
async function immediately<T>(tx: Kysely<Tables>, work: (tx: Kysely<Tables>) => Promise<T>): Promise<T> {
  await sql`begin immediate`.execute(tx)
  try {
    const result = await work(tx)
    await sql`commit`.execute(tx)
    return result
  } catch (error) {
    // After some errors, such as a full disk, SQLite has already rolled back.
    await sql`rollback`.execute(tx).catch(() => {})
    throw error
  }
}
