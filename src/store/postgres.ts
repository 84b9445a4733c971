import { sql } from 'kysely'
import { messageOf } from '../schema/errors.js'
import type { Backend, Subscribers } from './backend.js'
import { createStore } from './create-store.js'
import { openChangeChannel } from './postgres/change-channel.js'
import { loadDriver } from './postgres/driver.js'
import { lockingOperationsOn } from './postgres/locking-operations.js'
import { transact } from './postgres/transact.js'
import { isPostgresUrl, withoutCredentials } from './postgres/url.js'
import { migrate } from './sql/migrations.js'
import { operationsOn } from './sql/operations.js'
import { SEARCH_INDEXES } from './sql/search-index.js'
import type { Store } from './store.js'

/** The bytes of "turnwire". */
const MIGRATION_LOCK = 0x7475726e77697265n

/**
 * A store in a PostgreSQL database, which any number of server processes can share. It connects, and migrates, on first
 * use. Needs the `pg` package.
 *
 * @param url `postgres://user:password@host:5432/name`, with any parameter that `pg` takes, such as `sslmode`.
 */
export function postgresStore(url: string): Store {
  if (typeof url !== 'string' || !isPostgresUrl(url)) {
    throw new TypeError(
      'A PostgreSQL URL looks like postgres://user:password@host/name, with any / ? # @ in its parts percent-encoded.',
    )
  }
  return createStore((subscribers) => open(url, subscribers))
}

async function open(url: string, subscribers: Subscribers): Promise<Backend> {
  const { db, createClient } = await loadDriver(url)
  try {
    await transact(db, async (tx) => {
      // Before the version table too: `create table if not exists` fails when two sessions run it at once.
      await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(tx)
      await migrate(tx, 'postgres')
    })
    const channel = await openChangeChannel(db, createClient, subscribers)
    const { get, list, lookUp } = operationsOn(db, SEARCH_INDEXES.postgres)
    return {
      get,
      list,
      lookUp,
      // A commit in doubt may have been applied, and this process does not listen to its own notifications.
      transaction: (work) => transact(db, (tx) => work(lockingOperationsOn(tx, channel)), subscribers.tellOfGap),
      async close() {
        await channel.close()
        await db.destroy()
      },
    }
  } catch (error) {
    await db.destroy()
    // Node reports a host whose every address refused as an error with a code and no message.
    const reason = messageOf(error) || (error as NodeJS.ErrnoException).code
    // No `cause`: an error from parsing the URL can carry all of it.
    throw new Error(`Could not open the database ${withoutCredentials(url)}: ${reason}.`)
  }
}
