import type { Services } from '../services.js'
import { attemptJob } from './attempt-job.js'
import type { JobMessage } from './image-job.js'
import type { JobSchedule } from './job-schedule.js'
import { changeJob, closedWith, type StoredJob } from './stored-job.js'

/** A job whose worker has died is taken up again after this long. */
const LEASE_MS = 15_000

/** Takes the job, asks its provider, and records the answer. Of all who run the same step, one does anything. */
export async function runStep(services: Services, schedule: JobSchedule, message: JobMessage): Promise<void> {
  const { store, billing } = services
  const job = await changeJob(store, message, () => ({ step: message.step + 1, due_at: Date.now() + LEASE_MS }))
  if (!job) return
  if (job.ending) return publish(services, job)

  const outcome = await whileLeased(services, job, attemptJob(services, job, schedule.deadlineOf(job)))
  if ('patch' in outcome) {
    const { patch, delay } = outcome
    const next = await changeJob(store, job, () => ({
      ...patch,
      step: job.step + 1,
      due_at: schedule.dueAt(job, delay),
    }))
    if (next) await schedule.announce(next, delay)
    return
  }
  const ended = await changeJob(store, job, async (tx) => {
    await billing.end(tx, job.billing_id, outcome.line)
    return { ending: outcome.ending }
  })
  if (ended) await publish(services, ended)
}

/** The charge goes first, so that whoever sees the job end also sees the balance that follows from it. */
async function publish({ store, billing }: Services, job: StoredJob): Promise<void> {
  await billing.deliver(job.billing_id)
  await changeJob(store, job, () => closedWith(job.ending ?? job.view))
}

async function whileLeased<T>({ store }: Services, job: StoredJob, work: Promise<T>): Promise<T> {
  let renewal: Promise<unknown> | undefined
  const timer = setInterval(() => {
    // If the lease runs out, another worker takes over, and this one's answer is dropped.
    renewal = changeJob(store, job, () => ({ due_at: Date.now() + LEASE_MS })).catch(() => {})
  }, LEASE_MS / 3)
  timer.unref?.()
  try {
    return await work
  } finally {
    clearInterval(timer)
    await renewal
  }
}
