import { sqliteStore } from 'turnwire/sqlite'
import { it } from 'vitest'
import { scratchFile } from '../support/scratch.js'
import { checkBilling } from './billing-run.js'

it('keeps the ledger exact through 1,000 calls with aborts, failures and a killed process', async () => {
  const file = scratchFile()
  await checkBilling(file, sqliteStore(file), 1)
}, 180_000)
