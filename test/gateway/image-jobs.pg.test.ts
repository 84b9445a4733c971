import { Ledger } from 'turnwire/gateway'
import { postgresStore } from 'turnwire/postgres'
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { startGateway } from '../support/gateway.js'
import { runSql, startPostgres } from '../support/postgres.js'
import { create, DONE, ended, heldQueue, painter } from './image-support.js'

const JOBS = 8
let postgres: Awaited<ReturnType<typeof startPostgres>>
beforeAll(async () => {
  postgres = await startPostgres()
  return postgres.stop
})

function open(url) {
  const store = postgresStore(url)
  onTestFinished(() => store.close())
  return store
}

/** Each gives a worker's `balance`, and the amounts that have been charged. */
const BALANCES = {
  async 'the ledger'(url) {
    const ledger = new Ledger({ store: open(url) })
    await ledger.credit({ user_id: 'ada', amount_microcredits: 10_000 })
    async function charged() {
      const { balance_microcredits, reserved_microcredits } = await ledger.balance('ada')
      expect(reserved_microcredits).toBe(0)
      return 10_000 - balance_microcredits
    }
    return { balanceOn: (store) => new Ledger({ store }), charged }
  },
  async "an app's own balance"() {
    const charge = vi.fn()
    const charged = async () => charge.mock.calls.reduce((sum, [line]) => sum + line.amount_microcredits, 0)
    return { balanceOn: () => ({ charge }), charged }
  },
}

describe.each(Object.keys(BALANCES))('two workers that race for jobs charge %s once for each', (name) => {
  async function prepare() {
    const url = await postgres.createDatabase()
    const { balanceOn, charged } = await BALANCES[name](url)
    const { models, image_fetch } = painter()
    const start = (options, store = open(url)) => startGateway({ models, store, balance: balanceOn(store), ...options })
    const createAll = (workers) =>
      Promise.all(Array.from({ length: JOBS }, async (_, at) => (await create(workers[at % 2].ada)).body.job_id))
    async function expectOnce({ ada }, ids) {
      for (const job_id of ids) expect(await ended(ada, job_id)).toEqual({ ...DONE, job_id })
      expect(image_fetch).toHaveBeenCalledTimes(JOBS)
      await expect.poll(charged).toBe(JOBS * 100)
      expect(await runSql(url, 'select id from async_jobs')).toHaveLength(JOBS)
    }
    return { start, createAll, expectOnce }
  }

  it('on the default queue', async () => {
    const { start, createAll, expectOnce } = await prepare()
    const workers = [start(), start()]
    await expectOnce(workers[0], await createAll(workers))
  })

  it('when both get every message', async () => {
    const { start, createAll, expectOnce } = await prepare()
    const queue = heldQueue()
    const workers = [start({ queue }), start({ queue })]
    const ids = await createAll(workers)
    await Promise.all(queue.sent.flatMap(({ message }) => workers.map(({ ai }) => ai.runJob(message))))
    await expectOnce(workers[1], ids)
  })
})
