import { readFileSync, writeFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import Database from 'libsql'
import { createChat } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { scratchFile } from '../support/scratch.js'
import { isWhole, keptDatabases } from './kept-database.js'

afterAll(() => vi.restoreAllMocks())

describe.each(keptDatabases('.db.gz'))('$name', ({ file }) => {
  function openCopy() {
    const path = scratchFile()
    writeFileSync(path, gunzipSync(readFileSync(file)))
    return sqliteStore(path)
  }
  isWhole(openCopy, (now) => vi.spyOn(Date, 'now').mockImplementation(now))
})

it("keeps a database of today's format for later versions to open", async () => {
  const path = scratchFile()
  const store = sqliteStore(path)
  await createChat(store, 'ada')
  await store.close()
  const { format } = new Database(path).prepare('select max(version) as format from turnwire_migrations').get()
  const names = keptDatabases('').map(({ name }) => name)
  expect(names, 'Run test/fixtures/write-databases.mjs').toEqual(
    expect.arrayContaining([`format-${format}.db.gz`, `format-${format}.sql`]),
  )
})
