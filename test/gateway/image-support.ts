import { Ledger } from 'turnwire/gateway'
import { expect, vi } from 'vitest'
import { providerWith } from '../support/gateway.js'

export const PICTURE = {
  id: 'picture',
  role: 'assistant',
  parts: [{ type: 'file', mediaType: 'image/png', url: 'data:image/png;base64,AAAA' }],
}
export const QUEUED = { job_id: 'job-1', status: 'queued', poll_after_ms: 1 }
export const RUNNING = { job_id: 'job-1', status: 'running', poll_after_ms: 1 }
export const DONE = { job_id: 'job-1', status: 'succeeded', result: PICTURE }
export const never = () => new Promise(() => {})

/** The model `paint`, at 100 microcredits. `image_fetch` gives these answers in turn, and then repeats the last. */
export function painter(answers = [DONE], methods = {}, spec = {}) {
  let asked = 0
  const image_fetch = vi.fn(async (ctx) => {
    const answer = answers[Math.min(asked++, answers.length - 1)]
    if (answer instanceof Error) throw answer
    return typeof answer === 'function' ? answer(ctx) : answer
  })
  const bill = () => ({ amount_microcredits: 100 })
  const provider = providerWith({ image_create: () => QUEUED, image_fetch, bill, ...methods })
  return { image_fetch, models: [provider.model({ id: 'paint', name: 'Paint', ...spec })] }
}

export const create = (caller, body = {}) => caller.json('image/create', { model: 'paint', prompt: 'a fox', ...body })
export const read = async (caller, job_id = 'job-1') => (await caller.json('image/result', { job_id })).body

export function ended(caller, job_id = 'job-1') {
  return vi.waitFor(
    async () => {
      const job = await read(caller, job_id)
      expect(job.status).toMatch(/succeeded|failed/)
      return job
    },
    { interval: 10, timeout: 10_000 },
  )
}

export async function ledgerWith(store, amount_microcredits) {
  const ledger = new Ledger({ store })
  await ledger.credit({ user_id: 'ada', amount_microcredits })
  return ledger
}

/** A queue whose messages the test delivers. */
export function heldQueue() {
  const sent = []
  return {
    sent,
    send: (message, { delay_ms }) => sent.push({ message: JSON.parse(JSON.stringify(message)), delay_ms }),
  }
}
