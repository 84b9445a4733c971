import { postgresStore } from 'turnwire/postgres'
import { afterAll, beforeAll, it } from 'vitest'
import { startPostgres } from '../support/postgres.js'
import { checkBilling } from './billing-run.js'

let postgres
beforeAll(async () => {
  postgres = await startPostgres()
})
afterAll(() => postgres?.stop())

it('keeps the ledger exact through 1,000 calls with aborts, failures and a killed process', async () => {
  const url = await postgres.createDatabase()
  await checkBilling(url, postgresStore(url), 2)
}, 180_000)
