import { createChatServer } from 'turnwire/server'
import { expect, onTestFinished } from 'vitest'
import { audit } from './audit.js'
import { createDice } from './dice.js'
import { faultyStore } from './faulty-store.js'
import { createLedger } from './ledger.js'
import { openRoom } from './room.js'

const ROOMS_AT_ONCE = 20
/** The client's longest backoff is 8 s, and several may follow each other. */
const SETTLE_MS = Number(process.env.FAULT_SETTLE_MS ?? 60_000)
const MUST_HAPPEN = [
  ...['cutStreams', 'cutFeeds', 'cutJson', 'lostRequests', 'lostSendAnswers', 'repeatedSends', 'races'],
  ...['stops', 'deletesMidTurn', 'retries', 'draftsSentAgain', 'errorsBeforeOutput', 'errorsAfterOutput'],
  ...['queuedEdits', 'edits', 'regenerations', 'switches', 'ratings'],
  ...['rolledBack', 'committedButFailed', 'complete', 'stopped', 'error', 'interrupted'],
]

/** `FAULT_TURNS=1000 FAULT_SEED=7 npx vitest run test/faults/fault-run` is a long run. */
export const TURNS_WANTED = Number(process.env.FAULT_TURNS ?? 100)
export const SEED = Number(process.env.FAULT_SEED ?? 1)
export const TIMEOUT_MS = 180_000 + TURNS_WANTED * 300

/** Runs waves of rooms against one server per store. After each wave the faults stop, and every room must settle. */
export async function runFaults(stores) {
  const dice = createDice(SEED)
  const counts = { turns: 0 }
  const stragglers = []
  const faults = {
    on: false,
    count(kind) {
      counts[kind] = (counts[kind] ?? 0) + 1
    },
    track: (work) => stragglers.push(work),
  }
  const ledger = createLedger(dice.fork(), faults)
  const servers = stores.map((store) =>
    createChatServer({
      ...ledger.serverOptions,
      store: faultyStore(store, dice.fork(), faults, ledger.onInsert),
      auth: (request) => ({ userId: request.headers.get('authorization').replace('Bearer ', '') }),
      logger: { warn() {}, error() {} },
    }),
  )
  onTestFinished(async () => {
    faults.on = false
    for (const server of servers) await server.close()
  })
  const [store] = stores

  async function runWave(wave) {
    const rooms = []
    for (let n = 0; n < ROOMS_AT_ONCE; n++)
      rooms.push(await openRoom({ servers, store, faults }, `user-${wave}-${n}`, dice.fork()))
    const problems = async () => (await Promise.all(rooms.map((room) => audit(store, ledger, room)))).flat()
    async function withFaults(act) {
      faults.on = true
      await Promise.all(rooms.map(act))
      faults.on = false
      await Promise.all(stragglers.splice(0))
      await expect.poll(problems, { timeout: SETTLE_MS, interval: 250 }).toEqual([])
    }
    try {
      await withFaults((room, at) => room.play(at % 5 === 0))
      await withFaults((room) => room.branch())
    } finally {
      for (const { close } of rooms.flatMap((room) => room.tabs)) close()
    }
    counts.streamedTextsChecked = rooms.reduce((sum, room) => sum + room.shown.length, counts.streamedTextsChecked ?? 0)
  }

  // A rare fault may miss a wave by chance, so the run goes on for a few more before that counts against it.
  const missing = () => MUST_HAPPEN.filter((kind) => !counts[kind])
  for (let wave = 0; counts.turns < TURNS_WANTED || (missing().length > 0 && wave < 4); wave++) await runWave(wave)

  if (process.env.FAULT_TURNS) console.log(`Seed ${SEED}: ${JSON.stringify(counts)}`)
  expect(missing()).toEqual([])
  expect(counts.complete).toBeGreaterThan(counts.turns / 3)
  expect(counts.streamedTextsChecked).toBeGreaterThan(counts.turns)
}
