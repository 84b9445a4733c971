import { readFileSync } from 'node:fs'
import { postgresStore } from 'turnwire/postgres'
import { afterAll, beforeAll, describe, vi } from 'vitest'
import { runSql, startPostgres } from '../support/postgres.js'
import { isWhole, keptDatabases } from './kept-database.js'

let postgres: Awaited<ReturnType<typeof startPostgres>>
beforeAll(async () => {
  postgres = await startPostgres()
  return postgres.stop
})
afterAll(() => vi.restoreAllMocks())

describe.each(keptDatabases('.sql'))('$name', ({ file }) => {
  async function openCopy() {
    const url = await postgres.createDatabase()
    await runSql(url, readFileSync(file, 'utf8'))
    return postgresStore(url)
  }
  isWhole(openCopy, (now) => vi.spyOn(Date, 'now').mockImplementation(now))
})
