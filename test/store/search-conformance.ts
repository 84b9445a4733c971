import fc from 'fast-check'
import { expect, it, onTestFinished } from 'vitest'

const MESSAGES = 'ai-messages'

/** What the property test writes, with what it folds to. */
const SPELLINGS = { a: 'a', Á: 'a', b: 'b', B: 'b', 'e\u0301': 'e', é: 'e', ß: 'ss', s: 's', 7: '7', Σ: 'σ', ς: 'σ' }
const UNSPACED = ['東', '京', '𠮷', 'ก', 'か', 'が']
const BREAKS = [' ', ' ', '"', "'", '*', ':', '\\', '%', '_', '\u0000', '\ud83d', '。', '\n']

/** Search by the book, for that alphabet: a query's word stands at the start of a word, or anywhere if it is unspaced. */
function scan(text, query) {
  const plain = (units) => units.map((unit) => SPELLINGS[unit] ?? (UNSPACED.includes(unit) ? unit : ' ')).join('')
  const wanted = plain(query).match(/[a-z7σ]+|[^ a-z7σ]+/gu) ?? []
  const patternOf = (word) => new RegExp(/[a-z7σ]/.test(word) ? `(?<![a-z7σ])${word}` : word, 'u')
  return wanted.length > 0 && wanted.every((word) => patternOf(word).test(plain(text)))
}

/** The tests of search that every store must pass. `create` gives an empty one. */
export function searchesAsAStore(create) {
  async function open() {
    const store = await create()
    onTestFinished(() => store.close())
    const say = (tx, recordId, content, userId = 'ada') =>
      tx.insert(MESSAGES, { recordId, data: { userId, role: 'user', content }, createdBy: userId })
    const add = (texts) =>
      store.transaction(async (tx) => {
        for (const [id, content] of Object.entries(texts)) await say(tx, id, content)
      })
    async function find(text, { userId = 'ada', collection = MESSAGES, limit = 50 } = {}) {
      const ids = []
      let before: number | undefined
      do {
        const page = await store.search(collection, { userId, text, limit, before })
        ids.push(...page.records.map((record) => record.recordId))
        before = page.next
      } while (before !== undefined)
      return ids
    }
    return { store, say, add, find }
  }

  it('finds words by their beginning, whatever their case, accents and script', async () => {
    const { add, find } = await open()
    await add({
      latin: 'Crème BRÛLÉE in der Straße, Łódź, İstanbul; user_id OR near',
      cjk: '明日は東京タワーでReactの勉強会。서울특별시 ภาษาไทย',
      other: 'שָׁלוֹם مُحَمَّد ΟΔΟΣ Ёлка हिन्दी 🎉',
      long: `${'x'.repeat(5000)}y 京東 東都`,
    })
    const queries = {
      latin: ['creme bru', 'STRASSE', 'lodz', 'istanbul', 'ｃｒèｍｅ', 'id', 'OR', 'NEAR(', '"creme* -der', 'user_id'],
      cjk: ['会', '東京', '京タワ', 'ﾀﾜｰ', 'react 勉強', '특별', '서울'.normalize('NFD'), 'ไทย'],
      other: ['שלום', 'محمد', 'οδος', 'елка', 'हिन्', '🎉'],
      long: ['x'.repeat(100)],
      none: ['reme', 'creme 東京', '京東都', `${'x'.repeat(100)}z`, '', '%', '*', "' or 1=1 --", '\u0000', 'ダワー'],
    }
    for (const [id, texts] of Object.entries(queries)) {
      for (const text of texts) expect(await find(text), text).toEqual(id === 'none' ? [] : [id])
    }
  })

  it('follows every write, a rollback too, and keeps users and collections apart', async () => {
    const { store, say, add, find } = await open()
    await add({ a: 'plum one', b: 'plum two' })
    await store.transaction(async (tx) => {
      await say(tx, 'bobs', 'plum', 'bob')
      await tx.insert('ai-chats', { recordId: 'a', data: { userId: 'ada', title: 'Plum jam' }, createdBy: 'ada' })
      await tx.update('ai-chats', 'a', { title: 'Pear jam' })
    })
    const failing = store.transaction(async (tx) => {
      await say(tx, 'c', 'plum three')
      await tx.remove(MESSAGES, 'a')
      throw new Error('no')
    })
    await expect(failing).rejects.toThrow('no')
    expect(await find('plum')).toEqual(['b', 'a'])
    expect(await find('plum', { userId: 'bob' })).toEqual(['bobs'])
    expect(await find('plum', { collection: 'ai-chats' })).toEqual([])
    expect(await find('pear', { collection: 'ai-chats' })).toEqual(['a'])

    const shelved = await store.get(MESSAGES, 'a')
    await store.transaction((tx) => tx.remove(MESSAGES, 'a').then(() => tx.insert('_shelf', shelved)))
    expect(await find('plum')).toEqual(['b'])
    await store.transaction((tx) => tx.insert(MESSAGES, shelved))
    expect(await find('plum')).toEqual(['b', 'a'])
    expect((await store.get(MESSAGES, 'a')).createdAt).toBe(shelved.createdAt)
  })

  it('stores a message with more distinct terms than an index takes', async () => {
    const { add, find } = await open()
    const han = (n) => String.fromCodePoint(0x4e00 + n)
    await add({
      huge: Array.from({ length: 50_000 }, (_, n) => han(n % 300) + han(300 + Math.floor(n / 300))).join(''),
    })
    expect(await find(han(5) + han(310))).toEqual(['huge'])
  })

  it('finds, page by page, just what a scan of every message finds', async () => {
    const { add, find } = await open()
    const unit = fc.constantFrom(...Object.keys(SPELLINGS), ...UNSPACED, ...UNSPACED, ...BREAKS)
    const texts = fc.sample(fc.array(unit, { maxLength: 60, size: 'max' }), { seed: 8, numRuns: 80 })
    await add(Object.fromEntries(texts.map((text, at) => [`m${at}`, text.join('')])))
    let hits = 0
    const agrees = fc.asyncProperty(fc.array(unit, { minLength: 1, maxLength: 4 }), async (query) => {
      const expected = texts.flatMap((text, at) => (scan(text, query) ? `m${at}` : [])).reverse()
      hits += expected.length
      expect(await find(query.join(''), { limit: 15 })).toEqual(expected)
    })
    await fc.assert(agrees, { seed: 8, numRuns: 120 })
    expect(hits).toBeGreaterThan(1000)
  })

  it('keeps a record in its place through a quiet update', async () => {
    const { store, add } = await open()
    await add({ a: 'one' })
    await store.transaction((tx) => tx.insert('notes', { recordId: 'between', data: {}, createdBy: 'ada' }))
    await add({ b: 'two' })
    const before = await store.get(MESSAGES, 'a')
    const after = await store.transaction((tx) => tx.update(MESSAGES, 'a', { pinned: true }, { quiet: true }))
    expect(after.updatedAt > before.updatedAt).toBe(true)
    expect((await store.list(MESSAGES, { orderBy: 'updatedAt' })).map((record) => record.recordId)).toEqual(['a', 'b'])
  })
}
