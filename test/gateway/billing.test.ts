import { Ledger } from 'turnwire/gateway'
import { memoryStore } from 'turnwire/server'
import { describe, expect, it, vi } from 'vitest'
import { createGate } from '../support/gate.js'
import { providerWith, startGateway } from '../support/gateway.js'

const ANSWER = {
  id: 'a',
  role: 'assistant',
  parts: [{ type: 'text', text: 'Hi' }],
  metadata: { usage: { output_tokens: 10 } },
}
const flat =
  (amount_microcredits, more = {}) =>
  () => ({ amount_microcredits, ...more })
const answerWith = (bill) => () => ({ output: ANSWER, charge: bill() })

function start({ provider = {}, model = {}, store = memoryStore(), ...options }) {
  const served = providerWith({ text: () => ANSWER, ...provider }).model({ id: 'm', name: 'M', ...model })
  const gateway = startGateway({ models: [served], store, reservation_lease_ms: 200, ...options })
  return { ...gateway, ask: () => gateway.ada.json('text', { model: 'm', prompt: 'Hello' }) }
}

function startWithCredit(credit, options) {
  const store = memoryStore()
  const ledger = new Ledger({ store, starting_microcredits: credit })
  const left = (user = 'ada') => ledger.balance(user).then((b) => [b.balance_microcredits, b.reserved_microcredits])
  return { ...start({ store, balance: ledger, ...options }), ledger, left }
}

const statusesOf = async (calls) => (await Promise.all(calls)).map(({ status }) => status).sort()
const five = (ask) => Array.from({ length: 5 }, ask)

describe('the charge', () => {
  it.each([
    ["is the action's own first", { text: answerWith(flat(1)), bill: flat(3) }, { bill: flat(2) }, [1]],
    ["is the action's own even if that is 0", { text: answerWith(flat(0)), bill: flat(3) }, {}, [0]],
    ["is else the model's", { bill: flat(3) }, { bill: flat(2) }, [2]],
    ["is else the provider's", { bill: flat(3) }, { bill: () => undefined }, [3]],
    ['is else none', {}, {}, []],
    ['is rounded up', { bill: flat(0.01) }, {}, [1]],
    ['is not rounded up for the noise of floating point', { bill: flat(100 * 1.1) }, {}, [110]],
  ])('%s', async (_name, provider, model, amounts) => {
    const lines = []
    const { ask } = start({ provider, model, balance: { charge: (line) => lines.push(line) } })
    expect((await ask()).status).toBe(200)
    expect(lines).toEqual(
      amounts.map((amount_microcredits) => ({ amount_microcredits, user_id: 'ada', ref: expect.any(String) })),
    )
  })

  it('goes to the payer that the draft names, whose credit is the one that counts', async () => {
    const { ask, ledger, left } = startWithCredit(0, { model: { bill: flat(30, { user_id: 'team', note: 'n' }) } })
    await ledger.credit({ user_id: 'team', amount_microcredits: 100 })
    expect((await ask()).status).toBe(200)
    expect([await left(), await left('team')]).toEqual([
      [0, 0],
      [70, 0],
    ])
  })

  it('is not drafted when there is no balance', async () => {
    const bill = vi.fn()
    expect((await start({ model: { bill } }).ask()).status).toBe(200)
    expect(bill).not.toHaveBeenCalled()
  })

  it.each([
    [flat(-1), /"m" could not be priced.*but is -1/],
    [flat(Number.NaN), /but is NaN/],
    [flat(Number.POSITIVE_INFINITY), /but is Infinity/],
    [flat(1, { metadata: { big: 1n } }), /metadata/],
    [() => Promise.reject(new Error('a private cause')), /log has the cause/],
  ])('is an error that holds no credit if it cannot be drafted (%#)', async (bill, message) => {
    const { ask, left, logs } = startWithCredit(100, { model: { bill } })
    expect(await ask()).toMatchObject({ status: 500, body: { error: expect.stringMatching(message) } })
    expect(await left()).toEqual([100, 0])
    expect(logs).toContainEqual(expect.objectContaining({ model: 'm', cause: expect.any(String) }))
  })

  it('is nothing for a call that fails', async () => {
    const text = () => Promise.reject(new Error('down'))
    const { ask, left } = startWithCredit(100, { provider: { text, bill: flat(100) } })
    expect((await ask()).status).toBe(502)
    expect(await left()).toEqual([100, 0])
  })
})

describe.each([
  ['a flat bill', (price, wait) => ({ text: () => wait().then(() => ANSWER), bill: flat(price) })],
  ["only the action's own charge", (price, wait) => ({ text: () => wait().then(answerWith(flat(price))) })],
  [
    'a bill by the token',
    (price, wait) => ({
      text: () => wait().then(() => ANSWER),
      bill: (_ctx, { metadata }) => ({ amount_microcredits: (metadata.usage.output_tokens * price) / 10 }),
    }),
  ],
])('with %s and no reserve', (_name, providerOf) => {
  it.each([100, 5_000_000])('four of five calls get 402 when there is credit for one at %i', async (price) => {
    const { ask, left } = startWithCredit(price, { provider: providerOf(price, async () => {}) })
    expect(await statusesOf(five(ask))).toEqual([200, 402, 402, 402, 402])
    expect(await left()).toEqual([0, 0])
  })

  it('the four are refused while the one still runs', async () => {
    const gate = createGate()
    const { ask } = startWithCredit(100, { provider: providerOf(100, () => gate) })
    let refused = 0
    const calls = five(() => ask().finally(() => ++refused === 4 && gate.open()))
    expect(await statusesOf(calls)).toEqual([200, 402, 402, 402, 402])
  })

  it('five calls run at once when there is plenty', async () => {
    const gate = createGate()
    let running = 0
    const allRun = () => (++running === 5 ? Promise.resolve(gate.open()) : gate)
    const { ask, left } = startWithCredit(10_000_000, { provider: providerOf(100, allRun) })
    expect(await statusesOf(five(ask))).toEqual([200, 200, 200, 200, 200])
    expect(await left()).toEqual([9_999_500, 0])
  })
})

describe('a reserve', () => {
  it.each([
    ['that is a number must be covered', 50, { reserve: 51 }, 402],
    ['that is a function lets the last credit be spent', 50, { reserve: () => 51 }, 200],
    ['that is a function still needs some credit', 0, { reserve: () => 51 }, 402],
    ['of 0 needs no credit', 0, { reserve: 0 }, 200],
    ['that is negative is an error', 50, { reserve: () => -1 }, 500],
  ])('%s', async (_name, credit, model, status) => {
    const { ask, left } = startWithCredit(credit, { model, provider: { reserve: () => 1 } })
    expect((await ask()).status).toBe(status)
    expect(await left()).toEqual([credit, 0])
  })

  it('outlives its lease while the call runs, though another service sweeps', async () => {
    const gate = createGate()
    const { ask, left, store, ledger } = startWithCredit(100, {
      provider: { text: () => gate.then(() => ANSWER), bill: flat(100) },
      reservation_lease_ms: 1000,
    })
    const other = start({ store, balance: ledger, model: { bill: flat(100) } })
    const call = ask()
    await expect.poll(left).toEqual([100, 100])
    const lapse = Date.now() + 1200
    while (Date.now() < lapse) {
      expect((await other.ask()).status).toBe(402)
      await new Promise((resolve) => setTimeout(resolve, 50))
    }
    gate.open()
    await call
    expect(await left()).toEqual([0, 0])
  })
})

describe("an app's own balance", () => {
  it('is charged once per ref by several services', async () => {
    const charge = vi.fn()
    const shared = { store: memoryStore(), balance: { charge }, model: { bill: flat(5, { ref: 'order 漢\0' }) } }
    const services = [start(shared), start(shared)]
    await Promise.all(services.flatMap(({ ask }) => five(ask)))
    expect(charge.mock.calls).toEqual([[{ user_id: 'ada', amount_microcredits: 5, ref: 'order 漢\0' }]])
  })

  it('gets the same line again after it has thrown, even from the next service', async () => {
    const shared = { store: memoryStore(), model: { bill: flat(5) } }
    const failing = vi.fn(() => Promise.reject(new Error('down')))
    const first = start({ ...shared, balance: { charge: failing } })
    expect((await first.ask()).status).toBe(200)
    await expect.poll(() => failing.mock.calls.length).toBeGreaterThan(1)
    await first.ai.close()
    const charge = vi.fn()
    start({ ...shared, balance: { charge } })
    await expect.poll(() => charge.mock.calls).toEqual([failing.mock.calls[0]])
  })

  it.each(
    [1, 2].flatMap((at) => [
      [at, 'before'],
      [at, 'after'],
    ]),
  )('is charged once when transaction %i fails %s its commit', async (at, when) => {
    const real = memoryStore()
    let count = 0
    async function transaction(work) {
      if (++count !== at) return real.transaction(work)
      if (when === 'after') await real.transaction(work)
      throw new Error('connection lost')
    }
    const charge = vi.fn()
    const { ask } = start({ store: { ...real, transaction }, balance: { charge }, model: { bill: flat(5) } })
    expect((await ask()).status).toBe(200)
    await expect.poll(() => count).toBeGreaterThan(2)
    await expect.poll(() => real.list('_billing_tabs')).toEqual([])
    expect(charge).toHaveBeenCalledTimes(1)
  })

  it('can refuse a call, and hears how each reservation that it made has ended', async () => {
    const balance = { charge: vi.fn(), release: vi.fn(), reserve: vi.fn(() => true).mockReturnValueOnce(false) }
    const text = vi.fn(() => ANSWER).mockRejectedValueOnce(new Error('down'))
    const { ask } = start({ balance, provider: { text }, model: { bill: flat(5) } })
    expect([(await ask()).status, (await ask()).status, (await ask()).status]).toEqual([402, 502, 200])
    const [, [failed], [charged]] = balance.reserve.mock.calls
    expect(balance.release.mock.calls).toEqual([[failed]])
    expect(balance.charge.mock.calls).toEqual([[expect.objectContaining({ amount_microcredits: 5 }), charged]])
  })
})
