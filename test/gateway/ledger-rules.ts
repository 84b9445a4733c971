import { Ledger } from 'turnwire/gateway'
import { expect, it } from 'vitest'

export async function wholeHistory(ledger, user, limit = 1000) {
  const entries = []
  let cursor
  do {
    const page = await ledger.history(user, { limit, cursor })
    entries.push(...page.items)
    cursor = page.next_cursor
  } while (cursor)
  return entries
}

const line = (amount_microcredits, ref, user_id = 'ada') => ({ user_id, amount_microcredits, ref })
const hold = (id, amount_microcredits, estimated) => ({ id, user_id: 'ada', amount_microcredits, estimated })
const left = async (ledger, user = 'ada') => (await ledger.balance(user)).balance_microcredits

/** What a ledger does on any store. `openStores` gives two handles of one empty database. */
export function ledgerRules(openStores) {
  async function open(options) {
    return (await openStores()).map((store) => new Ledger({ store, ...options }))
  }

  it('enters each ref once, however many send it at the same time', async () => {
    const ledgers = await open()
    const race = (work) => Promise.all([...ledgers, ...ledgers, ...ledgers].map(work))
    await race((ledger) => ledger.credit(line(100, 'order-1')))
    await race((ledger) => ledger.charge(line(30, 'order-1')))
    await race((ledger, at) => ledger.charge(line(1, `call-${at}`)))
    expect(await left(ledgers[1])).toBe(64)
    const history = await wholeHistory(ledgers[0], 'ada', 3)
    expect(history.map((entry) => entry.balance_microcredits)).toEqual([64, 65, 66, 67, 68, 69, 70, 100])
    expect(history.at(-1)).toMatchObject({ kind: 'credit', ...line(100, 'order-1'), created_at: expect.any(String) })
  })

  it('refuses to reuse the ref of a credit for another user or amount', async () => {
    const [ledger] = await open()
    await ledger.credit(line(100, 'welcome'))
    await expect(ledger.credit(line(100, 'welcome', 'bob'))).rejects.toThrow(/another user or amount/)
    await expect(ledger.credit(line(101, 'welcome'))).rejects.toThrow(/another user or amount/)
  })

  it('gives the starting credit once', async () => {
    const ledgers = await open({ starting_microcredits: 50 })
    expect(await left(ledgers[0])).toBe(50)
    await Promise.all(ledgers.map((ledger, at) => ledger.charge(line(10, `call-${at}`))))
    expect(await left(ledgers[0])).toBe(30)
    expect((await ledgers[0].history('bob')).items).toMatchObject([{ kind: 'credit', amount_microcredits: 50 }])
  })

  it('reserves the same credit only once, until it is charged or released', async () => {
    const [a, b] = await open({ starting_microcredits: 200 })
    const holds = ['1', '2', '3', '4', '5'].map((id) => hold(id, 100))
    const granted = await Promise.all(holds.map((wanted, at) => (at % 2 ? a : b).reserve(wanted)))
    const [first, second, ...others] = holds.filter((_, at) => granted[at])
    expect(others).toEqual([])
    expect(await a.reserve(first)).toBe(true)
    await a.charge(line(40, 'call'), first)
    expect(await b.balance('ada')).toEqual({
      balance_microcredits: 160,
      reserved_microcredits: 100,
      available_microcredits: 60,
    })
    await Promise.all([a.release(second), b.release(second)])
    expect((await b.balance('ada')).available_microcredits).toBe(160)
  })

  it('lets one estimate, but no price, exceed what is left', async () => {
    const [ledger] = await open({ starting_microcredits: 10 })
    expect(await ledger.reserve(hold('price', 100))).toBe(false)
    expect(await ledger.reserve(hold('first', 100, true))).toBe(true)
    expect(await ledger.reserve(hold('second', 1, true))).toBe(false)
    await ledger.charge(line(25, 'call'), hold('first', 100, true))
    expect(await left(ledger)).toBe(-15)
    expect(await ledger.reserve(hold('third', 1, true))).toBe(false)
  })

  it('refuses amounts that are not whole and safe, and changes nothing', async () => {
    const [ledger] = await open()
    await ledger.credit(line(Number.MAX_SAFE_INTEGER, 'all'))
    for (const amount of [-1, 0.5, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 53, '5', undefined]) {
      await expect(ledger.credit(line(amount, 'bad'))).rejects.toThrow(/whole number/)
      await expect(ledger.charge(line(amount, 'bad'))).rejects.toThrow(/whole number/)
      await expect(ledger.reserve(hold('bad', amount))).rejects.toThrow(/whole number/)
    }
    await expect(ledger.credit(line(1, 'more'))).rejects.toThrow(/beyond/)
    expect(await left(ledger)).toBe(Number.MAX_SAFE_INTEGER)
  })

  it('takes any text as a user, a ref or a note', async () => {
    const [ledger] = await open()
    const long = 'x'.repeat(5000)
    const texts = ['a\0b', 'a\0c', '\ud800', '\ud801', "'; 漢字 --", '__proto__', `${long}1`, `${long}2`]
    for (const text of texts) await ledger.credit({ ...line(7, text, text), note: text })
    for (const text of texts)
      expect((await ledger.history(text)).items).toMatchObject([{ ...line(7, text, text), note: text }])
  })

  it("refuses a bad limit, and a cursor that is not this user's", async () => {
    const [ledger] = await open({ starting_microcredits: 5 })
    await ledger.charge(line(1, 'call'))
    const { next_cursor } = await ledger.history('ada', { limit: 1 })
    await expect(ledger.history('bob', { cursor: next_cursor })).rejects.toThrow(/cursor/)
    await expect(ledger.history('ada', { cursor: 'no such' })).rejects.toThrow(/cursor/)
    await expect(ledger.history('ada', { limit: 0 })).rejects.toThrow(/limit/)
  })
}
