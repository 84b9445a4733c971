import { Kysely, PostgresDialect, type PostgresPoolClient } from 'kysely'
import type { Client, ClientConfig, PoolClient } from 'pg'
import type { Tables } from '../sql/tables.js'
import { isCollision } from './transact.js'

const POOL_SIZE = 10

const CONNECTION: ClientConfig = {
  fallback_application_name: 'turnwire',
  connectionTimeoutMillis: 10_000,
  statement_timeout: 15_000,
  // Frees the locks of a process that is frozen or cut off.
  idle_in_transaction_session_timeout: 15_000,
  // Kept by the client, for a database that no longer answers at all.
  query_timeout: 20_000,
  keepAlive: true,
  keepAliveInitialDelayMillis: 10_000,
}

export interface Driver {
  db: Kysely<Tables>
  /** A connection outside the pool, not yet opened. */
  createClient(): Client
}

/** Loads `pg`. Nothing connects before the first query. */
export async function loadDriver(url: string): Promise<Driver> {
  const { default: pg } = await importPg()
  const config = { ...CONNECTION, connectionString: url }
  const pool = new pg.Pool({ ...config, max: POOL_SIZE, allowExitOnIdle: true })
  // An `error` event with no listener ends the process, and the pool listens to a client only while it is idle. There
  // is nothing to do for either: the pool drops the client, and its queries reject.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}))
  const dialect = new PostgresDialect({
    pool: { connect: async () => discardedOnFailure(await pool.connect()), end: () => pool.end() },
  })
  return { db: new Kysely<Tables>({ dialect }), createClient: () => new pg.Client(config) }
}

/** After a timeout `pg` would reuse the connection, and make every later query wait behind the one that hangs. */
function discardedOnFailure(client: PoolClient): PostgresPoolClient {
  let failure: unknown
  async function query(text: string, values: unknown[]): Promise<unknown> {
    if (failure) throw failure
    return client.query(text, values).catch((error: unknown) => {
      if (!isCollision(error)) failure = error
      throw error
    })
  }
  // Kysely's type also has a form for cursors, which the store does not use.
  return { query: query as PostgresPoolClient['query'], release: () => client.release(failure !== undefined) }
}

async function importPg(): Promise<typeof import('pg')> {
  // Bundlers let a missing package pass only inside a `try`.
  try {
    return await import('pg')
  } catch (cause) {
    throw new Error('PostgreSQL needs the package "pg". Install it with: npm install pg', { cause })
  }
}
