import Database from 'libsql'
import { Ledger } from 'turnwire/gateway'
import { memoryStore } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createGate } from '../support/gate.js'
import { startGateway } from '../support/gateway.js'
import { scratchFile } from '../support/scratch.js'
import { create, DONE, ended, heldQueue, ledgerWith, never, painter, QUEUED, RUNNING, read } from './image-support.js'

const HOUR = 3_600_000
const useFakeClock = () =>
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] })
const pass = (ms) => vi.advanceTimersByTimeAsync(ms)
afterEach(() => vi.useRealTimers())

describe('after a restart', () => {
  it('a job in a SQLite file goes on with its state and its credit, before any request arrives', async () => {
    const path = scratchFile()
    const before = painter([{ ...RUNNING, metadata: { at: 1 } }, never])
    const firstStore = sqliteStore(path)
    const first = startGateway({ ...before, store: firstStore, balance: await ledgerWith(firstStore, 100) })
    await create(first.ada)
    await expect.poll(() => before.image_fetch.mock.calls.length).toBe(2)
    await first.ai.close()
    await firstStore.close()
    expect(before.image_fetch.mock.lastCall[0].signal.aborted).toBe(true)
    expect(new Database(path).prepare('select created_by from async_jobs').all()).toEqual([{ created_by: '"ada"' }])

    const store = sqliteStore(path)
    onTestFinished(() => store.close())
    const balance = new Ledger({ store })
    expect(await balance.balance('ada')).toMatchObject({ balance_microcredits: 100, reserved_microcredits: 100 })
    const after = painter()
    const second = startGateway({ ...after, store, balance })
    await expect.poll(() => balance.balance('ada')).toMatchObject({ balance_microcredits: 0, reserved_microcredits: 0 })
    expect(after.image_fetch.mock.calls.map(([ctx]) => ctx.locals.ai_image_job.state)).toEqual([{ at: 1 }])
    expect(await ended(second.ada)).toMatchObject(DONE)
  })

  it('a job whose model is missing waits for it', async () => {
    const store = memoryStore()
    const first = startGateway({ ...painter([RUNNING]), store })
    await create(first.ada)
    await first.ai.close()
    const { ai, ada, logs } = startGateway({ store })
    await expect.poll(() => logs[0]?.cause).toBe('The image model "paint" is not registered.')
    ai.use(painter().models)
    expect(await ended(ada)).toEqual(DONE)
  })
})

describe('the default queue', () => {
  it('asks at poll_after_ms, and gives up after two hours', async () => {
    useFakeClock()
    const { models, image_fetch } = painter([{ ...RUNNING, poll_after_ms: 5 * HOUR }], {
      image_create: () => ({ ...QUEUED, poll_after_ms: 25_000 }),
    })
    const { ada } = startGateway({ models, store: memoryStore() })
    await create(ada)
    await pass(24_999)
    expect(image_fetch).toHaveBeenCalledTimes(0)
    await pass(2)
    expect(image_fetch).toHaveBeenCalledTimes(1)
    await pass(2 * HOUR - 26_000)
    expect((await read(ada)).status).toBe('running')
    await pass(1000)
    expect((await read(ada)).error).toBe('upstream timeout')
  })

  it('leaves a slow answer to its worker, and asks again after five minutes of silence', async () => {
    useFakeClock()
    const store = memoryStore()
    const { models, image_fetch } = painter([never, DONE])
    const { ada } = startGateway({ models, store })
    startGateway({ models, store })
    await create(ada)
    await pass(299_000)
    expect(image_fetch).toHaveBeenCalledTimes(1)
    await pass(2000)
    expect(await read(ada)).toEqual(DONE)
  })

  it('takes over from a worker that is cut off, and drops its late answer', async () => {
    useFakeClock()
    const store = memoryStore()
    const balance = { charge: vi.fn() }
    const gate = createGate()
    let isCutOff = false
    const transaction = (work) => (isCutOff ? Promise.reject(new Error('cut off')) : store.transaction(work))
    const late = painter([() => gate.then(() => ({ ...DONE, message: 'late' }))])
    await create(startGateway({ ...late, balance, store: { ...store, transaction } }).ada)
    await pass(100)
    isCutOff = true
    const { ada } = startGateway({ ...painter(), balance, store })
    await pass(15_000)
    expect(await ended(ada)).toEqual(DONE)
    isCutOff = false
    gate.open()
    await pass(60_000)
    expect(await read(ada)).toEqual(DONE)
    expect(balance.charge).toHaveBeenCalledTimes(1)
  })

  it('runs 64 steps at once, and the rest as room is made', async () => {
    useFakeClock()
    const gate = createGate()
    const { models, image_fetch } = painter([() => gate.then(() => DONE)])
    const { ada } = startGateway({ models, store: memoryStore() })
    for (let count = 0; count < 70; count++) await create(ada)
    await pass(100)
    expect(image_fetch).toHaveBeenCalledTimes(64)
    gate.open()
    await pass(100)
    expect(image_fetch).toHaveBeenCalledTimes(70)
  })

  it('keeps an ended job for seven days', async () => {
    useFakeClock()
    const { ada } = startGateway({ ...painter(), store: memoryStore() })
    await create(ada)
    await pass(100)
    vi.setSystemTime(Date.now() + 7 * 24 * HOUR - 100_000)
    await pass(90_000)
    expect(await read(ada)).toEqual(DONE)
    await pass(90_000)
    expect((await read(ada)).code).toBe('not_found')
  })

  it('reads an idle store a few times a minute, and leaves no timer when closed', async () => {
    useFakeClock()
    const store = memoryStore()
    const list = vi.spyOn(store, 'list')
    const { ai, ada } = startGateway({ ...painter([never]), store })
    await pass(59_000)
    expect(list).toHaveBeenCalledTimes(7)
    await create(ada)
    await pass(100)
    await ai.close()
    expect(vi.getTimerCount()).toBe(0)
  })

  it('has no timer that keeps the process alive', async () => {
    const spies = [vi.spyOn(globalThis, 'setTimeout'), vi.spyOn(globalThis, 'setInterval')]
    const asked = createGate()
    const { ada } = startGateway({ ...painter([() => never(asked.open())]), store: memoryStore() })
    await create(ada)
    await asked
    const timers = spies.flatMap((spy) => spy.mock.results.map(({ value }) => value))
    for (const spy of spies) spy.mockRestore()
    expect(new Set(timers.map((timer) => timer.hasRef()))).toEqual(new Set([false]))
  })
})

describe("an app's own queue", () => {
  it('may deliver each message many times', async () => {
    const queue = heldQueue()
    const balance = { charge: vi.fn() }
    const { models, image_fetch } = painter([{ ...RUNNING, poll_after_ms: 3000 }, DONE])
    const { ai, ada } = startGateway({ models, queue, balance })
    await create(ada)
    for (let round = 0; round < 3; round++) {
      await Promise.all([...queue.sent, ...queue.sent].map(({ message }) => ai.runJob(message)))
    }
    expect(await read(ada)).toEqual(DONE)
    expect(queue.sent.map(({ delay_ms }) => delay_ms)).toEqual([10, 3000])
    expect(image_fetch).toHaveBeenCalledTimes(2)
    expect(balance.charge).toHaveBeenCalledTimes(1)
  })

  it.each([
    ['loses it', () => {}, 30_100],
    ['throws', () => Promise.reject(new Error('queue is down')), 1100],
  ])('gets a message again if it %s', async (_, firstSend, wait) => {
    useFakeClock()
    const send = vi.fn().mockImplementationOnce(firstSend)
    const { ai, ada } = startGateway({ ...painter(), queue: { send }, store: memoryStore() })
    expect((await create(ada)).status).toBe(200)
    await pass(wait)
    expect(send).toHaveBeenCalledTimes(2)
    expect(await read(ada)).toEqual(QUEUED)
    await ai.runJob(send.mock.lastCall[0])
    expect(await read(ada)).toEqual(DONE)
  })

  it('may run each message as it is sent', async () => {
    const balance = { charge: vi.fn(), reserve: () => true, release: vi.fn() }
    const bill = ({ locals }, job) => ({
      amount_microcredits: 40 * job.result.parts.length,
      ref: locals.ai_image_job.record.job_id,
    })
    const queue = { send: (message) => ai.runJob(message) }
    const { ai, ada } = startGateway({ ...painter([RUNNING, DONE], { bill }), queue, balance })
    await create(ada)
    expect(await ended(ada)).toEqual(DONE)
    expect(balance.charge.mock.calls.map(([line]) => line)).toMatchObject([{ amount_microcredits: 40, ref: 'job-1' }])
    expect(balance.release).not.toHaveBeenCalled()
  })

  it('need not deliver anything for a job to time out', async () => {
    const { ada } = startGateway({ ...painter(), queue: heldQueue(), image_max_pending_duration_ms: 30 })
    await create(ada)
    expect((await ended(ada)).error).toBe('upstream timeout')
  })

  it('is told of a bad message, and of a service that has closed', async () => {
    const { ai } = startGateway({ queue: heldQueue() })
    await expect(ai.runJob('{"id":"a","step":0}')).rejects.toThrow('needs a message as queue.send got it')
    await ai.close()
    await expect(ai.runJob({ id: 'a', step: 0 })).rejects.toThrow('shutting down')
  })
})

it.each([{ queue: {} }, { image_max_pending_duration_ms: 0 }, { image_max_pending_duration_ms: '60' }])(
  'the service refuses the option %j',
  (options) => expect(() => startGateway(options)).toThrow(`"${Object.keys(options)[0]}" needs`),
)
