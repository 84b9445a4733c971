import { Ledger } from 'turnwire/gateway'
import { memoryStore } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createGate } from '../support/gate.js'
import { startGateway } from '../support/gateway.js'
import { scratchFile } from '../support/scratch.js'
import { create, DONE, ended, heldQueue, ledgerWith, painter, QUEUED, RUNNING } from './image-support.js'

const byJob = (ctx) => {
  const { job_id, user_id } = ctx.locals.ai_image_job.record
  return { amount_microcredits: 100, user_id, ref: `image ${job_id}` }
}
const byPicture = (_ctx, job) => ({ amount_microcredits: 50 * job.result.parts.length })

describe('a bill that is written for jobs', () => {
  it('gets the job in its locals even if image_create gave it as succeeded', async () => {
    const charge = vi.fn()
    const { ada } = startGateway({ ...painter([], { image_create: () => DONE, bill: byJob }), balance: { charge } })
    expect((await create(ada)).status).toBe(200)
    await ended(ada)
    await expect
      .poll(() => charge.mock.calls)
      .toEqual([[{ amount_microcredits: 100, user_id: 'ada', ref: 'image job-1' }]])
  })

  it.each([
    ['its locals', byJob],
    ['its pictures', byPicture],
  ])('holds what it will charge when it reads %s', async (_name, bill) => {
    const store = memoryStore()
    const balance = await ledgerWith(store, 250)
    const { ada } = startGateway({ ...painter([DONE], { bill }), store, balance, queue: heldQueue() })
    const statuses = []
    for (let count = 0; count < 3; count++) statuses.push((await create(ada, { count: 2 })).status)
    expect(statuses).toEqual([200, 200, 402])
    expect(await balance.balance('ada')).toMatchObject({ balance_microcredits: 250, reserved_microcredits: 200 })
  })
})

describe('closing during image_create', () => {
  async function closeDuring(answer) {
    const file = scratchFile()
    const store = sqliteStore(file)
    const balance = await ledgerWith(store, 100)
    const asked = createGate()
    const image_create = ({ signal }) => {
      asked.open()
      return new Promise((resolve) => signal.addEventListener('abort', () => setImmediate(resolve))).then(answer)
    }
    const { ai, ada } = startGateway({ ...painter([DONE], { image_create }), store, balance })
    const creating = create(ada)
    await asked
    await ai.close()
    await store.close()
    const reopened = sqliteStore(file)
    onTestFinished(() => reopened.close())
    return { store: reopened, balance: new Ledger({ store: reopened }), creating }
  }

  it('frees the credit of a job that was not made', async () => {
    const { balance, creating } = await closeDuring(() => Promise.reject(new Error('aborted')))
    expect(await balance.balance('ada')).toMatchObject({ reserved_microcredits: 0 })
    expect((await creating).status).toBe(503)
  })

  it('stores a job that was made, for the next service to finish', async () => {
    const { store, balance, creating } = await closeDuring(() => QUEUED)
    const { ada } = startGateway({ ...painter(), store, balance })
    expect((await creating).status).toBe(200)
    expect(await ended(ada)).toMatchObject({ status: 'succeeded' })
    expect(await balance.balance('ada')).toMatchObject({ balance_microcredits: 0, reserved_microcredits: 0 })
  })
})

it('logs an image_create that fails', async () => {
  const { ada, logs } = startGateway(painter([], { image_create: () => Promise.reject(new Error('down')) }))
  expect((await create(ada)).status).toBe(502)
  expect(logs).toEqual([expect.objectContaining({ model: 'paint', action: 'image_create' })])
})

it.each([
  [{ amount_microcredits: Number.NaN }, /but is NaN/],
  [{ amount_microcredits: 1, metadata: { big: 1n } }, /metadata must be/],
])('fails a running job whose own charge is unusable, and frees its credit (%#)', async (charge, cause) => {
  const store = memoryStore()
  const balance = await ledgerWith(store, 100)
  const queue = heldQueue()
  const { ai, ada } = startGateway({ ...painter([{ output: RUNNING, charge }]), store, balance, queue })
  await create(ada)
  for (let step = 0; step < 3; step++) await ai.runJob(queue.sent[step].message)
  expect(await ended(ada)).toMatchObject({ status: 'failed', error: expect.stringMatching(cause) })
  expect(await balance.balance('ada')).toMatchObject({ balance_microcredits: 100, reserved_microcredits: 0 })
})
