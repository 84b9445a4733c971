import fc from 'fast-check'
import { afterEach, expect, it, onTestFinished, vi } from 'vitest'
import { positionOf } from '../../src/schema/matching.js'
import { createGate } from '../support/gate.js'
import { searchesAsAStore } from './search-conformance.js'

export const AWKWARD = [
  '',
  ' ',
  'a\u0000b',
  'a\u0000c',
  'a',
  '\ud83d',
  '😀',
  '\uffff',
  "'; drop table x; --",
  '~',
  '"\\',
  '%_',
]

/** The tests that every store must pass. `create` gives an empty one. */
export function behavesAsAStore(create) {
  afterEach(() => vi.useRealTimers())
  searchesAsAStore(create)

  async function open() {
    const store = await create()
    onTestFinished(() => store.close())
    const add = (recordId, data = {}, collection = 'notes') =>
      store.transaction((tx) => tx.insert(collection, { recordId, data, createdBy: 'ada' }))
    const ids = async (query = {}, collection = 'notes') =>
      (await store.list(collection, query)).map((record) => record.recordId)
    return { store, add, ids }
  }

  it('gives back what was written, apart from other collections and from the objects it was given', async () => {
    const { store, add } = await open()
    const data = { text: 'hi', nested: { list: [1, null] } }
    const written = await add('a', data)
    data.nested.list.push(2)
    ;(await store.get('notes', 'a')).data.text = 'changed'
    expect(await store.get('notes', 'a')).toEqual({ ...written, data: { text: 'hi', nested: { list: [1, null] } } })
    expect(await store.get('others', 'a')).toBeNull()
  })

  it('stores and finds any text exactly', async () => {
    const { store, add, ids } = await open()
    for (const [at, text] of AWKWARD.entries()) await add(`r${at}`, { text })
    expect((await store.list('notes')).map((record) => record.data.text)).toEqual(AWKWARD)
    for (const [at, text] of AWKWARD.entries()) expect(await ids({ where: { text } })).toEqual([`r${at}`])
  })

  it('does not take a long text for its beginning, or an id for what follows a NUL', async () => {
    const { store, add, ids } = await open()
    await add('a', { text: 'x'.repeat(5000) })
    expect(await ids({ where: { text: 'x'.repeat(256) } })).toEqual([])
    expect(await store.get('notes', 'a\u0000b')).toBeNull()
    expect(await ids({ where: { recordId: 'a\u0000b' } })).toEqual([])
    await expect(add('a\u0000b')).rejects.toThrow('printable ASCII')
  })

  it('refuses an id that is taken, and keeps the first record', async () => {
    const { store, add } = await open()
    await add('a', { n: 1 })
    await expect(add('a', { n: 2 })).rejects.toMatchObject({ code: 'conflict' })
    expect((await store.get('notes', 'a')).data).toEqual({ n: 1 })
  })

  it('merges an update, and moves the record between filters', async () => {
    const { store, add, ids } = await open()
    const before = await add('a', { kept: 1, changed: 1, dropped: 1 })
    const after = await store.transaction((tx) => tx.update('notes', 'a', { changed: 2, dropped: undefined }))
    expect(after.data).toStrictEqual({ kept: 1, changed: 2 })
    expect([after.createdAt, after.updatedAt > before.updatedAt]).toEqual([before.createdAt, true])
    expect([await ids({ where: { changed: 1 } }), await ids({ where: { changed: 2, dropped: null } })]).toEqual([
      [],
      ['a'],
    ])
    expect(
      await store.transaction(async (tx) => [await tx.update('notes', 'b', {}), await tx.remove('notes', 'b')]),
    ).toEqual([null, false])
  })

  it('undoes all of a transaction that throws, and shows none of it meanwhile or to subscribers', async () => {
    const { store, add, ids } = await open()
    const before = [await add('kept', { n: 1 }), await add('removed', { n: 1 })]
    const listener = vi.fn()
    store.subscribe(listener)
    const [written, fail] = [createGate(), createGate()]
    const failing = store.transaction(async (tx) => {
      await tx.insert('notes', { recordId: 'new', data: { n: 1 }, createdBy: 'ada' })
      await tx.update('notes', 'kept', { n: 2 })
      await tx.remove('notes', 'removed')
      written.open()
      await fail
      throw new Error('no')
    })
    await written
    const meanwhile = store.list('notes')
    fail.open()
    await expect(failing).rejects.toThrow('no')
    expect(await meanwhile).toEqual(before)
    expect(await ids({ where: { n: 1 } })).toEqual(['kept', 'removed'])
    expect(listener).not.toHaveBeenCalled()
  })

  it('lets a transaction read its own writes', async () => {
    const { store } = await open()
    await store.transaction(async (tx) => {
      const insert = (recordId) => tx.insert('notes', { recordId, data: { n: 1 }, createdBy: 'ada' })
      const first = await insert('a')
      expect(await tx.get('notes', 'a')).toEqual(first)
      await expect(insert('a')).rejects.toMatchObject({ code: 'conflict' })
      await insert('b')
      expect(await tx.list('notes', { where: { n: 1 } })).toHaveLength(2)
      await insert('c')
      await tx.update('notes', 'c', { n: 2 })
      expect((await tx.get('notes', 'c')).data).toEqual({ n: 2 })
      await tx.remove('notes', 'c')
      expect(await tx.get('notes', 'c')).toBeNull()
      await insert('c')
    })
    expect(await store.list('notes', { where: { n: 1 } })).toHaveLength(3)
  })

  it('loses no update among concurrent transactions', async () => {
    const { store, add } = await open()
    await add('count', { n: 0 })
    const increment = async (tx) => tx.update('notes', 'count', { n: (await tx.get('notes', 'count')).data.n + 1 })
    await Promise.all(Array.from({ length: 25 }, () => store.transaction(increment)))
    expect((await store.get('notes', 'count')).data.n).toBe(25)
  })

  it("tells subscribers of a transaction's changes together, until they leave", async () => {
    const { store, add } = await open()
    const first = await add('a')
    const listener = vi.fn()
    const leave = store.subscribe(listener)
    const second = await store.transaction(async (tx) => {
      await tx.remove('notes', 'a')
      return tx.insert('notes', { recordId: 'b', data: {}, createdBy: 'ada' })
    })
    leave()
    await add('c')
    expect(listener.mock.calls).toEqual([
      [
        [
          { collection: 'notes', before: first },
          { collection: 'notes', after: second },
        ],
      ],
    ])
  })

  it('keeps the order of writing when the clock stands still or goes back', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const { add, ids } = await open()
    await add('z')
    await add('y')
    vi.setSystemTime(Date.now() - 3_600_000)
    await add('x')
    expect(await ids()).toEqual(['z', 'y', 'x'])
  })

  it('opens again after close', async () => {
    const { store, add, ids } = await open()
    const writing = add('a')
    await store.close()
    await writing
    expect(await ids()).toEqual(['a'])
  })

  it('filters, orders and pages as a plain sort of the records does', async () => {
    const { store, ids } = await open()
    const fields = {
      text: fc.constantFrom(null, ...AWKWARD),
      number: fc.constantFrom(null, -1e9, -2, -0.5, 0, 0.25, 2, 10, 1e21),
      flag: fc.constantFrom(null, true, false),
    }
    const rows = fc.sample(fc.record(fields, { requiredKeys: [] }), { seed: 4, numRuns: 80 })
    await store.transaction(async (tx) => {
      for (const [at, data] of rows.entries())
        await tx.insert('notes', { recordId: `r${99 - at}`, data, createdBy: 'ada' })
    })
    const all = await store.list('notes')
    const query = fc.record({
      where: fc.oneof(fc.constant({}), fc.record({ flag: fields.flag }), fc.record(fields, { requiredKeys: [] })),
      orderBy: fc.constantFrom('createdAt', 'updatedAt', 'text', 'number', 'flag'),
      orderDir: fc.constantFrom('asc', 'desc'),
      limit: fc.integer({ min: 3, max: 40 }),
    })
    await fc.assert(
      fc.asyncProperty(query, async (each) => {
        const sortedBy = (record) => record.data[each.orderBy] ?? null
        const compare = (a, b) => (a === b ? 0 : a === null || (b !== null && a < b) ? -1 : 1)
        const expected = all
          .filter(({ data }) => Object.entries(each.where).every(([field, value]) => (data[field] ?? null) === value))
          .sort((a, b) => compare(sortedBy(a), sortedBy(b)))
        if (each.orderDir === 'desc') expected.reverse()
        for (let at = 0; at <= expected.length; at += each.limit) {
          const after = at > 0 ? positionOf(expected[at - 1], each.orderBy) : undefined
          expect(await ids({ ...each, after })).toEqual(
            expected.slice(at, at + each.limit).map((record) => record.recordId),
          )
        }
      }),
      { seed: 5, numRuns: 150 },
    )
  })
}
