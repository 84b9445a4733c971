// What a page of search results costs among 20,000 messages, over what it costs among 500, and what the index adds to a
// commit. With a PostgreSQL URL as the argument, that (empty) database is measured too.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { mockModel } from '../dist/mock/index.js'
import { createChat, createChatServer, memoryStore } from '../dist/server/index.js'
import { postgresStore } from '../dist/store/postgres.js'
import { sqliteStore } from '../dist/store/sqlite.js'
import { median, report } from './report.mjs'

const SIZES = [500, 20_000]
const PER_CHAT = 100
const ROUNDS = 40
/** Each fills a page in both histories. A scan would cost 40 times as much for the rare ones. */
const QUERIES = { 'a rare word': 'needle', 'rare CJK': '東京', 'a word in every message': 'the', 'one letter': 'c' }

let seed = 8
function random() {
  seed = (seed * 48_271) % 2_147_483_647
  return seed / 2_147_483_647
}
/** Of 20,000 words, a few are common and most are rare, as in prose. */
const word = () => (Math.floor(20_000 ** random()) * 7919).toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])
const prose = () => `the ${Array.from({ length: 80 }, word).join(' ')}`

function insert(tx, collection, recordId, data) {
  return tx.insert(collection, { recordId, data: { role: 'user', ...data }, createdBy: data.userId })
}

async function fill(store, size) {
  const userId = String(size)
  for (let from = 0; from < size; from += PER_CHAT) {
    const { recordId: chatId } = await createChat(store, userId)
    await store.transaction(async (tx) => {
      for (let n = from; n < from + PER_CHAT; n++) {
        const content = prose() + (n % (size / 25) === 0 ? ' needle 明日は東京へ' : '')
        await insert(tx, 'ai-messages', `${size}-${n}`, { chatId, userId, content })
      }
    })
  }
}

/** The median time of each case, run in turns. */
async function compare(cases, run) {
  const times = cases.map(() => [])
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, each] of cases.entries()) {
      const start = performance.now()
      await run(each, round)
      times[at].push(performance.now() - start)
    }
  }
  return times.map(median)
}

async function measure(name, store) {
  const auth = (request) => ({ userId: request.headers.get('x-user') })
  const server = createChatServer({ store, auth, models: { mock: mockModel() } })
  for (const size of SIZES) await fill(store, size)
  for (const [what, q] of Object.entries(QUERIES)) {
    const [small, large] = await compare(SIZES, async (size) => {
      const request = new Request(`http://bench.test/api/ai/search?q=${q}`, { headers: { 'x-user': size } })
      const { hits } = await (await server.fetch(request)).json()
      if (hits.length !== 20) throw new Error(`The search for ${what} did not fill a page.`)
    })
    const times = `${large.toFixed(1)} ms among 20,000 messages, ${small.toFixed(1)} ms among 500`
    report(`Search for ${what}, ${name}: ${times}`, large / small, { atMost: what.includes('rare') ? 2 : 10 })
  }
  const [plain, indexed] = await compare(['unsearched', 'ai-messages'], (collection, round) =>
    store.transaction(async (tx) => {
      for (const id of ['q', 'a']) await insert(tx, collection, id + round, { userId: '20000', content: prose() })
    }),
  )
  console.log(
    `     Commit of two messages, ${name}: ${indexed.toFixed(2)} ms, ${plain.toFixed(2)} ms without the index`,
  )
  await server.close()
}

const folder = mkdtempSync(join(tmpdir(), 'turnwire-bench-'))
try {
  await measure('memory', memoryStore())
  await measure('SQLite', sqliteStore(join(folder, 'chat.db')))
  if (process.argv[2]) await measure('PostgreSQL', postgresStore(process.argv[2]))
} finally {
  rmSync(folder, { recursive: true })
}
