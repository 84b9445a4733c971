import { memoryStore } from 'turnwire/server'
import { describe, expect, it, vi } from 'vitest'
import { AWKWARD } from '../store/conformance.js'
import { providerWith, startGateway } from '../support/gateway.js'
import {
  create,
  DONE,
  ended,
  heldQueue,
  ledgerWith,
  never,
  PICTURE,
  painter,
  QUEUED,
  RUNNING,
  read,
} from './image-support.js'

const TIMED_OUT = { job_id: 'job-1', status: 'failed', error: 'upstream timeout', message: 'upstream timeout' }

async function startWithCredit(credit, options) {
  const store = memoryStore()
  const balance = await ledgerWith(store, credit)
  const money = async () => {
    const { balance_microcredits, reserved_microcredits } = await balance.balance('ada')
    return { left: balance_microcredits, held: reserved_microcredits }
  }
  return { ...startGateway({ store, balance, ...options }), money }
}

describe('an image job', () => {
  it("runs in the background, with the request and the provider's last metadata", async () => {
    const { models, image_fetch } = painter([{ ...RUNNING, metadata: { at: 1 } }, { ...RUNNING, result: null }, DONE], {
      image_create: () => ({ ...QUEUED, metadata: { at: 0 } }),
    })
    const { ada } = startGateway({ models })
    expect(await create(ada, { ratio: '16:9', seed: 7 })).toEqual({ status: 200, body: QUEUED })
    await expect.poll(() => image_fetch.mock.calls.length).toBe(3)
    expect(await ended(ada)).toEqual({ ...DONE, metadata: { at: 1 } })

    const contexts = image_fetch.mock.calls.map(([ctx]) => ctx)
    const record = { job_id: 'job-1', user_id: 'ada' }
    expect(contexts.map((ctx) => ctx.locals.ai_image_job)).toEqual([0, 1, 1].map((at) => ({ record, state: { at } })))
    expect(contexts[2].input).toEqual({ model: 'paint', prompt: 'a fox', ratio: '16:9', seed: 7, job_id: 'job-1' })
  })

  it('is invisible to other users, administrators included', async () => {
    const { ada, bob, as } = startGateway(painter())
    await create(ada)
    await ended(ada)
    const unknown = await ada.json('image/result', { job_id: 'job-2' })
    expect(unknown.status).toBe(404)
    expect(await bob.json('image/result', { job_id: 'job-1' })).toEqual(unknown)
    expect(await as('root', 'admin').json('image/result', { job_id: 'job-1' })).toEqual(unknown)
  })

  it('stays apart from others to which the provider gives the same id', async () => {
    const balance = { charge: vi.fn() }
    const echo = ({ input, locals }) => ({
      ...DONE,
      message: `${input.prompt} ${input.job_id} ${locals.ai_image_job.record.job_id}`,
    })
    const { ada, bob } = startGateway({ ...painter([echo]), balance })
    const calls = [
      [ada, 'fox'],
      [ada, 'owl'],
      [bob, 'elk'],
    ]
    const messages = await Promise.all(
      calls.map(
        async ([caller, prompt]) => (await ended(caller, (await create(caller, { prompt })).body.job_id)).message,
      ),
    )
    expect(messages).toEqual(['fox job-1 job-1', 'owl job-1 job-1', 'elk job-1 job-1'])
    expect(new Set(balance.charge.mock.calls.map(([line]) => line.ref)).size).toBe(3)
  })

  it('may have any text as its id', async () => {
    const { models, image_fetch } = painter([DONE], {
      image_create: ({ input }) => ({ ...QUEUED, job_id: input.name }),
    })
    const { ada } = startGateway({ models })
    const names = [...AWKWARD.filter(Boolean), 'operations/'.repeat(100)]
    for (const name of names) expect((await create(ada, { name })).body.job_id).toBe(name)
    for (const name of names) expect(await ended(ada, name)).toEqual({ ...DONE, job_id: name })
    expect(image_fetch.mock.calls.map(([ctx]) => ctx.input.job_id).sort()).toEqual(names.sort())
  })

  it.each([
    ['stays running', RUNNING],
    ['asks for a very long pause', { ...RUNNING, poll_after_ms: 1e15 }],
    ['never answers', never],
    ['always throws', new Error('down')],
  ])('times out, and costs nothing, when the provider %s', async (_, answer) => {
    const { ada, money } = await startWithCredit(100, { ...painter([answer]), image_max_pending_duration_ms: 80 })
    await create(ada)
    expect(await ended(ada)).toEqual(TIMED_OUT)
    expect(await money()).toEqual({ left: 100, held: 0 })
  })

  it('outlasts a provider that throws now and then, and shows its key to nobody', async () => {
    const leak = (ctx) => Promise.reject(new Error(`refused ${ctx.env('PAINT_KEY')}`))
    const done = (ctx) => ({ ...DONE, metadata: { url: `/status?auth=${ctx.env('PAINT_KEY')}` } })
    const env = { PAINT_KEY: 'a-very-private-value' }
    const { ada, logs, money } = await startWithCredit(100, { ...painter([leak, RUNNING, leak, done]), env })
    await create(ada)
    const job = await ended(ada)
    expect(job).toMatchObject(DONE)
    expect(logs.map(({ cause }) => cause)).toEqual(Array(2).fill(expect.stringContaining('refused')))
    expect(JSON.stringify([job, logs])).not.toContain(env.PAINT_KEY)
    expect(await money()).toEqual({ left: 0, held: 0 })
  })

  it.each([
    ['returned nothing', () => undefined],
    ['a bad "status"', { status: 'processing' }],
    ['with no "result"', { status: 'succeeded' }],
    ['not JSON', { ...RUNNING, metadata: { seed: 1n } }],
    ['could not be billed', { output: DONE, charge: { amount_microcredits: -1 } }],
  ])('fails at the third bad answer, and says: %s', async (reason, answer) => {
    const queue = heldQueue()
    const { ai, ada, money } = await startWithCredit(100, { ...painter([answer]), queue })
    await create(ada)
    for (const { message } of queue.sent) await ai.runJob(message)
    expect(queue.sent.map(({ delay_ms }) => delay_ms)).toEqual([10, 250, 500])
    expect(await read(ada)).toMatchObject({ status: 'failed', error: expect.stringContaining(reason) })
    expect(await money()).toEqual({ left: 100, held: 0 })
  })
})

describe('the charge for an image', () => {
  it('is held from the start, and made on success alone, never by creating or reading', async () => {
    const queue = heldQueue()
    const { models, image_fetch } = painter([{ ...RUNNING, result: PICTURE }, DONE])
    const { ai, ada, money } = await startWithCredit(150, { models, queue })
    const answers = await Promise.all(Array.from({ length: 5 }, () => create(ada)))
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 402, 402, 402, 402])
    expect(await read(ada)).toEqual(QUEUED)
    expect(image_fetch).not.toHaveBeenCalled()

    await ai.runJob(queue.sent[0].message)
    expect(await read(ada)).toEqual(RUNNING)
    expect(await money()).toEqual({ left: 150, held: 100 })
    await ai.runJob(queue.sent[1].message)
    expect([await read(ada), await read(ada)]).toEqual([DONE, DONE])
    expect(await money()).toEqual({ left: 50, held: 0 })
  })

  it.each([
    ['with its result', DONE, 0],
    ['without its result', { job_id: 'job-1', status: 'succeeded' }, 1],
  ])('is left to the worker when image_create succeeds at once, %s', async (_, created, fetches) => {
    const queue = heldQueue()
    const { models, image_fetch } = painter([DONE], { image_create: () => created })
    const { ai, ada, money } = await startWithCredit(100, { models, queue })
    await create(ada)
    await read(ada)
    expect(await money()).toEqual({ left: 100, held: 100 })
    await ai.runJob(queue.sent[0].message)
    expect(await read(ada)).toEqual(DONE)
    expect(await money()).toEqual({ left: 0, held: 0 })
    expect(image_fetch).toHaveBeenCalledTimes(fetches)
  })

  const FAILED = { job_id: 'job-1', status: 'failed', error: 'unsafe prompt' }
  it.each([
    ['image_create', painter([DONE], { image_create: () => FAILED })],
    ['image_fetch', painter([FAILED])],
  ])('is none when %s says that the job failed', async (_, { models }) => {
    const { ada, money } = await startWithCredit(100, { models })
    await create(ada)
    expect(await ended(ada)).toEqual(FAILED)
    expect(await money()).toEqual({ left: 100, held: 0 })
  })

  const withCharge = (output, amount_microcredits) => ({ output, charge: { amount_microcredits } })
  const spec = { bill: () => ({ amount_microcredits: 3 }) }
  it.each([
    [1, painter([withCharge(DONE, 1)], { image_create: () => withCharge(QUEUED, 2) }, spec)],
    [2, painter([DONE], { image_create: () => withCharge(QUEUED, 2) }, spec)],
    [3, painter([DONE], {}, spec)],
    [100, painter()],
  ])("is the action's, else the model's, else the provider's: %i", async (amount_microcredits, { models }) => {
    const balance = { charge: vi.fn() }
    const { ada } = startGateway({ models, balance })
    await create(ada)
    await ended(ada)
    expect(balance.charge.mock.calls.map(([line]) => line)).toMatchObject([{ user_id: 'ada', amount_microcredits }])
  })
})

describe('the image routes', () => {
  it.each(['create', 'result'])('refuse image/%s without a token', async (route) => {
    const { ai } = startGateway(painter())
    const request = new Request(`http://gateway.test/v1/ai/image/${route}`, { method: 'POST', body: '{}' })
    expect((await ai.fetch(request)).status).toBe(401)
  })

  it.each([
    ['create', { model: 'nope', prompt: 'a' }, 422, 'no model "nope"'],
    ['create', { model: 'half', prompt: 'a' }, 422, 'does not offer "image"'],
    ['create', { model: 'paint', prompt: ' ' }, 400, '"prompt"'],
    ['create', { model: 'paint', prompt: 'a', count: -1 }, 400, '"count"'],
    ['create', '{', 400, 'not valid JSON'],
    ['result', {}, 400, '"job_id"'],
  ])('refuse image/%s of %j with %i', async (route, body, status, reason) => {
    const half = providerWith({ image_create: () => QUEUED }).model({ id: 'half', name: 'Half' })
    const { ada } = startGateway({ models: [...painter().models, half] })
    expect(await ada.json(`image/${route}`, body)).toMatchObject({
      status,
      body: { error: expect.stringContaining(reason) },
    })
  })

  it.each([
    ['overloaded', () => Promise.reject(new Error('overloaded'))],
    ['a bad "job_id"', () => ({ status: 'queued' })],
  ])('answer 502 and free the credit when image_create fails: %s', async (reason, image_create) => {
    const { ada, money } = await startWithCredit(100, painter([DONE], { image_create }))
    expect(await create(ada)).toMatchObject({ status: 502, body: { error: expect.stringContaining(reason) } })
    expect(await money()).toEqual({ left: 100, held: 0 })
  })
})
