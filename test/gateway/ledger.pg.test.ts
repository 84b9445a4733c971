import { postgresStore } from 'turnwire/postgres'
import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { startPostgres } from '../support/postgres.js'
import { ledgerRules } from './ledger-rules.js'

let postgres
beforeAll(async () => {
  postgres = await startPostgres()
})
afterAll(() => postgres?.stop())

ledgerRules(async () => {
  const url = await postgres.createDatabase()
  const stores = [postgresStore(url), postgresStore(url)]
  onTestFinished(() => Promise.all(stores.map((store) => store.close())))
  return stores
})
