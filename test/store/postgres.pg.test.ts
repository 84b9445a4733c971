import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { inspect } from 'node:util'
import pg from 'pg'
import { postgresStore } from 'turnwire/postgres'
import { afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createGate } from '../support/gate.js'
import { runSql, startPostgres } from '../support/postgres.js'
import { AWKWARD, behavesAsAStore } from './conformance.js'

let postgres: Awaited<ReturnType<typeof startPostgres>>
beforeAll(async () => {
  postgres = await startPostgres()
  return postgres.stop
})
afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

const note = (recordId, data = {}) => ({ recordId, data, createdBy: 'ada' })
const add = (store, recordId, data = {}) => store.transaction((tx) => tx.insert('notes', note(recordId, data)))
const increment = async (tx, id) => tx.update('notes', id, { n: (await tx.get('notes', id)).data.n + 1 })

/** An open store, with what its subscriber has heard. */
async function open(url) {
  const store = postgresStore(url)
  onTestFinished(() => store.close())
  const heard = []
  const onGap = vi.fn()
  store.subscribe((changes) => heard.push(changes), onGap)
  await store.list('notes')
  return { ...store, heard, onGap }
}

async function openTwo() {
  const url = await postgres.createDatabase()
  return { url, a: await open(url), b: await open(url) }
}

describe('the PostgreSQL store, in a database that sorts as English does', () =>
  behavesAsAStore(async () =>
    postgresStore(await postgres.createDatabase("template template0 locale_provider icu icu_locale 'en'")),
  ))

describe('opening', () => {
  it('migrates once when servers start together', async () => {
    const url = await postgres.createDatabase()
    await Promise.all(Array.from({ length: 6 }, () => open(url)))
    expect(await runSql(url, 'select version from turnwire_migrations')).toEqual(
      [1, 2, 3].map((version) => ({ version })),
    )
  })

  it('makes the messages of an older database searchable', async () => {
    const url = await postgres.createDatabase()
    const store = await open(url)
    await store.transaction(async (tx) => {
      for (let n = 0; n < 450; n++) await tx.insert('ai-messages', note(`m${n}`, { userId: 'ada', content: '東京' }))
    })
    await store.close()
    await runSql(url, 'drop table turnwire_search')
    await runSql(url, 'delete from turnwire_migrations where version > 2')
    expect((await store.search('ai-messages', { userId: 'ada', text: '京', limit: 999 })).records).toHaveLength(450)
  })

  it('refuses a database from a newer version, and leaves it as it was', async () => {
    const { url, a } = await openTwo()
    await add(a, 'kept')
    await runSql(url, 'insert into turnwire_migrations values (99); drop table async_jobs')
    const contents = () => runSql(url, "select schema_to_xml('public', true, false, '')")
    const before = await contents()
    await expect(open(url)).rejects.toThrow(/written by a newer turnwire \(format 99;.*Upgrade/)
    expect(await contents()).toEqual(before)
  })

  it('names the database that refuses it, but not the password', async () => {
    const url = new URL(await postgres.createDatabase())
    url.password = 'hunter2'
    const error = await open(`${url}?password=hunter2`).catch((thrown) => thrown)
    expect(error.message).toContain(`postgres://${url.host}${url.pathname}: password authentication failed`)
    expect(inspect(error)).not.toContain('hunter2')
  })
})

describe('transactions of two stores', () => {
  it('lose no update', async () => {
    const { a, b } = await openTwo()
    await add(a, 'count', { n: 0 })
    await Promise.all(
      Array.from({ length: 40 }, (_, at) => (at % 2 ? a : b).transaction((tx) => increment(tx, 'count'))),
    )
    expect((await a.get('notes', 'count')).data.n).toBe(40)
  })

  it('give an id to one, and a conflict to the other', async () => {
    const { a, b } = await openTwo()
    const [inserted, resume] = [createGate(), createGate()]
    const loser = a.transaction(async (tx) => {
      await tx.insert('notes', note('x', { by: 'a' }))
      inserted.open()
      await resume
    })
    await inserted
    await add(b, 'x', { by: 'b' })
    resume.open()
    await expect(loser).rejects.toMatchObject({ code: 'conflict' })
    expect((await a.get('notes', 'x')).data).toEqual({ by: 'b' })
  })

  it('all count when each inserts a record unless it finds it', async () => {
    const { a, b } = await openTwo()
    const count = async (tx) =>
      (await tx.get('notes', 'x')) ? increment(tx, 'x') : tx.insert('notes', note('x', { n: 1 }))
    await Promise.all(Array.from({ length: 20 }, (_, at) => (at % 2 ? a : b).transaction(count)))
    expect((await a.get('notes', 'x')).data.n).toBe(20)
  })

  it('run again after a deadlock, and tell only of the run that counted', async () => {
    const { a, b } = await openTwo()
    for (const id of ['x', 'y']) await add(a, id, { n: 0 })
    const locked = { x: createGate(), y: createGate() }
    let runs = 0
    const cross = (store, first, second) =>
      store.transaction(async (tx) => {
        runs++
        await increment(tx, first)
        locked[first].open()
        await locked[second]
        await increment(tx, second)
      })
    await Promise.all([cross(a, 'x', 'y'), cross(b, 'y', 'x')])
    expect(runs).toBeGreaterThan(2)
    expect((await a.list('notes')).map(({ data }) => data.n)).toEqual([2, 2])
    for (const { heard } of [a, b]) await expect.poll(() => heard.map(({ length }) => length)).toEqual([1, 1, 2, 2])
  })

  it('give up after eight collisions', async () => {
    const { a, b } = await openTwo()
    let runs = 0
    const unlucky = a.transaction(async (tx) => {
      await tx.insert('notes', note(`r${++runs}`))
      await add(b, `r${runs}`)
    })
    await expect(unlucky).rejects.toThrow('duplicate key')
    expect(runs).toBe(8)
  })
})

describe('changes', () => {
  it('reach both stores once, whole and in order, whatever their size and text', async () => {
    const { a, b } = await openTwo()
    const nearTheLimit = Array.from({ length: 120 }, (_, at) => 'x'.repeat(7740 + at))
    const texts = ['é'.repeat(5000), ...AWKWARD, AWKWARD.join('').repeat(20_000), ...nearTheLimit]
    for (const [at, text] of texts.entries()) await add(a, `r${at}`, { text })
    await a.transaction(async (tx) => [await tx.update('notes', 'r0', { n: 1 }), await tx.remove('notes', 'r1')])
    expect(a.heard).toHaveLength(texts.length + 1)
    await expect.poll(() => b.heard.length).toBe(a.heard.length)
    expect(b.heard).toEqual(a.heard)
    await add(b, 'last')
    await expect.poll(() => a.heard.at(-1)[0].after.recordId).toBe('last')
    expect([a.heard.length, a.onGap.mock.calls, b.onGap.mock.calls]).toEqual([texts.length + 2, [], []])
  })

  it('to an internal collection reach the other store as ids', async () => {
    const { a, b } = await openTwo()
    await a.transaction(async (tx) => {
      await tx.insert('_log', note('-x', { text: 'long'.repeat(5000) }))
      await tx.update('_log', '-x', { n: 1 })
      await tx.remove('_log', '-x')
    })
    const bare = { recordId: '-x', data: {}, createdBy: '', createdAt: '', updatedAt: '' }
    await expect
      .poll(() => b.heard)
      .toEqual([
        [{ after: bare }, { before: bare, after: bare }, { before: bare }].map((each) => ({
          collection: '_log',
          ...each,
        })),
      ])
    expect(a.heard[0][1].after.data.n).toBe(1)
  })

  it('do not reach a store in another schema', async () => {
    const { url, a } = await openTwo()
    await runSql(url, 'create schema other')
    const otherUrl = `${url}?options=-csearch_path%3Dother`
    const [c, d] = [await open(otherUrl), await open(otherUrl)]
    await add(a, 'foreign')
    await add(c, 'own')
    await expect.poll(() => d.heard.map(([{ after }]) => after.recordId)).toEqual(['own'])
  })

  it('that were too large for a notification are purged after five minutes', async () => {
    const { url, a } = await openTwo()
    for (const id of ['old', 'new']) await add(a, id, { text: 'x'.repeat(9000) })
    await runSql(url, "update turnwire_changes set created_at = now() - interval '301 seconds' where id = 1")
    await open(url)
    await expect.poll(() => runSql(url, 'select id from turnwire_changes')).toEqual([{ id: '2' }])
  })
})

describe('outages', () => {
  it('a restart fails the open transaction, reports a gap, and then all works again', async () => {
    const { a, b } = await openTwo()
    await add(a, 'x', { n: 0 })
    const cut = a.transaction(async (tx) => {
      await increment(tx, 'x')
      await postgres.restart()
    })
    await expect(cut).rejects.toThrow()
    for (const { onGap } of [a, b]) await expect.poll(() => onGap.mock.calls.length).toBe(1)
    await a.transaction((tx) => increment(tx, 'x'))
    await expect.poll(() => b.heard.at(-1)[0].after.data).toEqual({ n: 1 })
  })

  it('connections that fall silent are noticed and replaced', async () => {
    const url = new URL(await postgres.createDatabase())
    const other = await open(url.href)
    const { port } = url
    const sockets = []
    const relay = createServer((near) => {
      const far = connect(Number(port), '127.0.0.1')
      sockets.push(...[near, far].map((socket) => socket.on('error', () => {})))
      near.pipe(far).pipe(near)
    }).listen(0, '127.0.0.1')
    await once(relay, 'listening')
    onTestFinished(() => {
      for (const socket of sockets) socket.destroy()
      relay.close()
    })
    url.port = relay.address().port

    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] })
    const store = await open(url.href)
    for (const socket of sockets) socket.unpipe()
    const hanging = store.get('notes', 'x').catch((error) => error.message)
    await new Promise(setImmediate)
    // Up to the moment when the first check times out. The new connection then has real time to open.
    await vi.advanceTimersByTimeAsync(25_000)
    expect(await hanging).toMatch(/timeout/)
    await expect.poll(() => store.onGap.mock.calls.length).toBe(1)
    await add(other, 'x')
    await expect.poll(() => store.heard.length).toBe(1)
    expect(await store.get('notes', 'x')).not.toBeNull()
  })
})

describe('cost', () => {
  it('a read and an insert for each of 500 turns take a statement each to look up, and four more', async () => {
    const { a } = await openTwo()
    const query = vi.spyOn(pg.Client.prototype, 'query')
    await a.transaction(async (tx) => {
      for (let at = 0; at < 500; at++) {
        await tx.get('_heads', `t${at}`)
        if (!(await tx.update('_log', `t${at}`, {}))) await tx.insert('_log', note(`t${at}`))
      }
    })
    expect(query.mock.calls.filter(([text]) => !/^(select 1$|delete from turnwire_changes)/.test(text))).toHaveLength(
      1004,
    )
  })

  it("filters are answered from indexes, and a thread's page without sorting", async () => {
    const { url, a } = await openTwo()
    await runSql(
      url,
      `insert into turnwire_records select 'notes', n, '"ada"', n, n, '{}' from generate_series(1, 30000) n;
       insert into turnwire_keys select 'notes', n, 'chatId', 's' || n % 30, n from generate_series(1, 30000) n;
       insert into turnwire_keys select 'notes', n, 'userId', 's' || n % 3, n from generate_series(1, 30000) n;
       analyze`,
    )
    const query = vi.spyOn(pg.Client.prototype, 'query')
    expect(
      await a.list('notes', { where: { chatId: '1' }, orderDir: 'desc', limit: 50, after: ['9', '9', '9'] }),
    ).toHaveLength(50)
    await a.list('notes', { where: { chatId: '1', userId: '1' }, orderDir: 'desc', limit: 50 })
    const pages = query.mock.calls.filter(([text]) => text.includes('order by'))
    expect(pages).toHaveLength(2)
    for (const [at, [text, values]] of pages.entries()) {
      const plan = JSON.stringify(await runSql(url, `explain ${text}`, values))
      expect(plan).toContain('turnwire_keys_value')
      expect(plan).not.toMatch(at === 0 ? /Seq Scan|Sort/ : /Seq Scan/)
    }
  })
})
