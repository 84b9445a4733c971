import { Ledger } from 'turnwire/gateway'
import { memoryStore } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { describe, expect, it, onTestFinished } from 'vitest'
import { scratchFile } from '../support/scratch.js'
import { ledgerRules } from './ledger-rules.js'

function twice(store) {
  onTestFinished(() => store.close())
  return [store, store]
}

describe('a ledger in memory', () => ledgerRules(() => twice(memoryStore())))
describe('a ledger on SQLite', () => ledgerRules(() => twice(sqliteStore(scratchFile()))))

it('a ledger that is given no store says so at once', () => {
  expect(() => new Ledger(memoryStore())).toThrow(/"store" needs/)
})
