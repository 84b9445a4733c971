import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import Database from 'libsql'
import { appendMessage, createChat, getChat, loadMessages } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { afterEach, expect, it, vi } from 'vitest'
import { scratchFile } from '../support/scratch.js'

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

it('makes its folder, and keeps messages in order through a restart with the clock set back', async () => {
  const path = scratchFile('not/yet/there.db')
  const first = sqliteStore(path)
  const { recordId: chatId } = await createChat(first, 'ada')
  await appendMessage(first, { id: 'z', chatId, userId: 'ada', role: 'user', content: 'before' })
  await first.close()

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 86_400_000 })
  const second = sqliteStore(path)
  await appendMessage(second, { id: 'a', chatId, userId: 'ada', role: 'assistant', content: 'after' })
  expect((await loadMessages(second, chatId, 'ada')).map((row) => row.content)).toEqual(['before', 'after'])
  await second.close()
})

it('refuses a database from a newer version, and leaves its file as it was', async () => {
  const path = scratchFile()
  const store = sqliteStore(path)
  await createChat(store, 'ada')
  await store.close()
  const database = new Database(path)
  database.exec('insert into turnwire_migrations values (99); pragma wal_checkpoint(truncate)')
  const before = readFileSync(path)
  await expect(createChat(store, 'ada')).rejects.toThrow(/written by a newer turnwire \(format 99;.*Upgrade/)
  database.exec('pragma wal_checkpoint(truncate)')
  expect(readFileSync(path).equals(before)).toBe(true)
})

it('names a file that is no database, leaves it alone, and works once it is gone', async () => {
  const path = scratchFile()
  const text = 'These are my notes, not a database. '.repeat(20)
  writeFileSync(path, text)
  const store = sqliteStore(path)
  await expect(getChat(store, 'a', 'ada')).rejects.toThrow(
    `Could not open the database ${path}: file is not a database`,
  )
  expect(readFileSync(path, 'utf8')).toBe(text)
  rmSync(path)
  expect(await getChat(store, 'a', 'ada')).toBeNull()
  await store.close()
})

it("answers filters from indexes, and a thread's page without sorting", async () => {
  const path = scratchFile()
  const store = sqliteStore(path)
  await store.list('ai-messages')
  const prepare = vi.spyOn(Database.prototype, 'prepare')
  await store.list('ai-messages', {
    where: { userId: 'ada', chatId: 'c' },
    orderDir: 'desc',
    limit: 50,
    after: ['t', 't', 'i'],
  })
  const statements = prepare.mock.calls.map(([text]) => text)
  await store.close()

  const database = new Database(path)
  const steps = statements.flatMap((text) =>
    database
      .prepare(`explain query plan ${text}`)
      .all()
      .map((row) => row.detail),
  )
  expect(steps).toContainEqual(expect.stringMatching(/^SEARCH k USING COVERING INDEX turnwire_keys_value/))
  expect(steps.filter((step) => /^SCAN (?!probe)|TEMP B-TREE/.test(step))).toEqual([])
})

it('brings a database of the first format up to date, with its chats kept and searchable', async () => {
  const path = scratchFile()
  const store = sqliteStore(path)
  const chat = await createChat(store, 'ada', { title: 'Café' })
  await store.transaction(async (tx) => {
    const data = { userId: 'ada', content: '東京 notes' }
    for (let n = 0; n < 450; n++) await tx.insert('ai-messages', { recordId: `m${n}`, data, createdBy: 'ada' })
  })
  await store.close()
  const database = new Database(path)
  database.exec('drop table async_jobs; drop table turnwire_search; drop table turnwire_terms')
  database.exec('delete from turnwire_migrations where version > 1')

  expect(await getChat(store, chat.recordId, 'ada')).toEqual(chat)
  expect((await store.search('ai-chats', { userId: 'ada', text: 'cafe', limit: 9 })).records).toHaveLength(1)
  expect((await store.search('ai-messages', { userId: 'ada', text: '京', limit: 999 })).records).toHaveLength(450)
  await store.close()
  expect(database.prepare('select * from async_jobs').all()).toEqual([])
})
