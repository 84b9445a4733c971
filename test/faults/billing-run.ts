import { Ledger } from 'turnwire/gateway'
import { expect, onTestFinished } from 'vitest'
import { wholeHistory } from '../gateway/ledger-rules.js'
import { makeCall, startGatewayProcess, startUpstream } from './billing-parties.js'
import { createDice } from './dice.js'
import { PATIENCE } from './server-process.js'

const CALLS = 1000
const AT_ONCE = 40
const CREDIT = { ada: 1_000_000, bob: 1_000_000, cy: 1_000_000, dee: 1_000_000, poor: 5000 }
const FATES = ['succeeds', 'succeeds', 'succeeds', 'aborted', 'fails', 'breaks']

function planCall(dice, name, fixed = {}) {
  const route = fixed.route ?? dice.pick(['text', 'stream', 'chat/completions'])
  return {
    name,
    route,
    streams: route === 'stream' || (route !== 'text' && dice.chance(0.7)),
    user: dice.pick(Object.keys(CREDIT)),
    fate: dice.pick(FATES),
    cached: dice.below(100),
    output: 1 + dice.below(50),
    abort: new AbortController(),
    ...fixed,
  }
}

/** What a call must cost, from its plan alone: 7, and 1 per cached token, and 5 per token of output. */
function chargesDue({ status, fate, streams, cached, output }) {
  if (status === 402 || fate === 'fails' || (fate === 'breaks' && !streams)) return []
  if (fate === 'succeeds') return [{ amount: 7 + cached + 5 * output, estimated: false }]
  return [{ amount: streams ? 57 : 7, estimated: true }]
}

/** Sends seeded calls to two gateway processes on one database, kills one of them midway, and audits the ledger. */
export async function checkBilling(db, store, seed) {
  onTestFinished(() => store.close())
  const ledger = new Ledger({ store })
  for (const [user_id, amount_microcredits] of Object.entries(CREDIT))
    await ledger.credit({ user_id, amount_microcredits })
  const dice = createDice(seed)
  const planned = Array.from({ length: CALLS }, (_, at) => planCall(dice, `call-${at}`))
  const stalled = ['stream', 'chat/completions'].map((route, at) =>
    planCall(dice, `stalled-${at}`, { route, streams: true, fate: 'stalls', user: 'ada' }),
  )
  const calls = [...planned, ...stalled]
  const upstream = await startUpstream(calls)
  const [survivor, victim] = await Promise.all([startGatewayProcess(db, upstream), startGatewayProcess(db, upstream)])

  const stalling = stalled.map((call) => makeCall(victim, call))
  // A running stream is drafted again only when its last draft has been stored. The first may predate its text.
  const draftsOf = ({ name }) => victim.printed('draft').filter((drafted) => drafted === name).length
  async function kill() {
    await expect.poll(() => Math.min(...stalled.map(draftsOf)), PATIENCE).toBeGreaterThan(2)
    await victim.kill()
  }

  const killAt = 300 + dice.below(200)
  const queue = planned.entries()
  async function work() {
    for (const [at, call] of queue) {
      if (at === killAt) await kill()
      call.wentToVictim = at % 2 === 1 && !victim.killed
      await makeCall(call.wentToVictim ? victim : survivor, call)
    }
  }
  await Promise.all([...Array.from({ length: AT_ONCE }, work), ...stalling])

  const balances = () => Promise.all(Object.keys(CREDIT).map((user) => ledger.balance(user)))
  await expect.poll(() => store.list('_billing_tabs'), PATIENCE).toEqual([])
  expect((await balances()).map((balance) => balance.reserved_microcredits)).toEqual([0, 0, 0, 0, 0])
  for (const user of Object.keys(CREDIT))
    await audit(
      ledger,
      user,
      calls.filter((call) => call.user === user),
    )
  const delivered = survivor.printed('charge')
  expect(new Set(delivered).size).toBe(delivered.length)
  expect(calls.filter((call) => call.status === 402).length).toBeGreaterThan(0)
  expect(calls.filter((call) => call.status === 402 && (call.reachedUpstream || call.user !== 'poor'))).toEqual([])
}

async function audit(ledger, user, calls) {
  const entries = (await wholeHistory(ledger, user)).filter(({ kind }) => kind === 'charge')
  let expected = CREDIT[user]
  for (const call of calls) {
    const charged = entries
      .filter(({ note }) => note === call.name)
      .map(({ amount_microcredits, metadata }) => ({
        amount: amount_microcredits,
        estimated: metadata?.estimated === true,
      }))
    const due = chargesDue(call)
    // The killed process may not have come to a call that it had not answered, or only to a note of its start.
    const noted = [7, 57].map((amount) => [{ amount, estimated: true }])
    const allowed = call.wentToVictim && !call.wasAnswered ? [due, [], ...noted] : [due]
    expect(allowed, `${call.name}: ${call.route} ${call.fate}`).toContainEqual(charged)
    expected -= charged[0]?.amount ?? 0
  }
  expect((await ledger.balance(user)).balance_microcredits).toBe(expected)
  expect(Math.min(...entries.map((entry) => entry.balance_microcredits))).toBeGreaterThanOrEqual(0)
}
