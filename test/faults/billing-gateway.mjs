// A gateway process on the database and the upstream in its arguments. It prints its URL, each call that it drafts a
// charge for, and each that it hands to the ledger. A call's prompt is its name.
import { writeSync } from 'node:fs'
import { createOpenAI } from '@ai-sdk/openai'
import { serve } from '@hono/node-server'
import { AIService, Ledger, normalizeAIUsage, Provider } from '../../dist/gateway/index.js'

const [db, baseURL] = process.argv.slice(2)
const store = db.startsWith('postgres')
  ? (await import('../../dist/store/postgres.js')).postgresStore(db)
  : (await import('../../dist/store/sqlite.js')).sqliteStore(db)

class Upstream extends Provider {
  createClient(options) {
    return createOpenAI(options)
  }

  bill({ input }, output) {
    const note = input.messages?.[0].content ?? input.prompt
    const { cached_tokens, output_tokens } = normalizeAIUsage(output)
    writeSync(1, `draft ${note}\n`)
    return { amount_microcredits: 7 + cached_tokens + 5 * output_tokens, note }
  }
}

class TellingLedger extends Ledger {
  charge(line, reservation) {
    writeSync(1, `charge ${line.note}\n`)
    return super.charge(line, reservation)
  }
}

const ai = new AIService({
  store,
  auth: (request) => ({ userId: request.headers.get('x-user') }),
  env: { KEY: 'a-key-for-the-test' },
  balance: new TellingLedger({ store }),
  reservation_lease_ms: 5000,
  logger: { warn() {}, error: console.error },
})
ai.use(new Upstream({ id: 'upstream', envKey: 'KEY', baseURL }).model({ id: 'm', name: 'M', reserve: 400 }))
serve({ fetch: ai.fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) => writeSync(1, `url http://127.0.0.1:${port}\n`))
// Its input ends with the test's process, however that ends.
process.stdin.resume().on('end', () => process.exit())
