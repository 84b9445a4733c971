import { Ledger } from 'turnwire/gateway'
import { postgresStore } from 'turnwire/postgres'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { startPostgres } from '../support/postgres.js'
import { ledgerRules } from './ledger-rules.js'

let postgres
beforeAll(async () => {
  postgres = await startPostgres()
})
afterAll(() => postgres?.stop())

async function openTwice() {
  const url = await postgres.createDatabase()
  const stores = [postgresStore(url), postgresStore(url)]
  onTestFinished(() => Promise.all(stores.map((store) => store.close())))
  return stores
}

ledgerRules(openTwice)

it('gives the starting credit once, and fails no call, when another server opens the account meanwhile', async () => {
  const [store, otherStore] = await openTwice()
  const other = new Ledger({ store: otherStore, starting_microcredits: 100 })
  const overtaken = (tx) => ({
    ...tx,
    async insert(...args) {
      const record = await tx.insert(...args)
      await other.reserve({ id: 'first', user_id: 'ada', amount_microcredits: 10 })
      return record
    },
  })
  const transaction = (work) => store.transaction((tx) => work(overtaken(tx)))
  const ledger = new Ledger({ store: { ...store, transaction }, starting_microcredits: 100 })
  expect(await ledger.reserve({ id: 'second', user_id: 'ada', amount_microcredits: 20 })).toBe(true)
  expect(await other.balance('ada')).toMatchObject({ balance_microcredits: 100, reserved_microcredits: 30 })
  expect((await other.history('ada')).items).toHaveLength(1)
})
