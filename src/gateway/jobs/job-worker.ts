import { safeMessageOf } from '../../models/llm/redact.js'
import { refusal } from '../../schema/errors.js'
import type { Services } from '../services.js'
import type { JobMessage, JobOptions } from './image-job.js'
import { JobSchedule } from './job-schedule.js'
import { runStep } from './run-step.js'
import { changeJob, listOpenJobs, removeOldJobs, type StoredJob } from './stored-job.js'

/** With nothing due, the store is still read this often, for jobs that another process has left. */
const IDLE_MS = 10_000
const STEPS_AT_ONCE = 64
const REMOVE_EVERY_MS = 60_000

/**
 * Sweeps the table for jobs that are due, which makes it the default queue. Beside an app's own queue, it only makes
 * up for lost messages and keeps the time limit.
 */
export class JobWorker {
  readonly schedule: JobSchedule
  readonly #services: Services
  /** The ids of the jobs that the sweep has taken up. */
  readonly #taken = new Set<string>()
  readonly #running = new Set<Promise<unknown>>()
  #timer: ReturnType<typeof setTimeout> | undefined
  #nextSweep = Number.POSITIVE_INFINITY
  #nextRemoval = 0
  #storeWasDown = false

  constructor(services: Services, options: JobOptions) {
    this.#services = services
    this.schedule = new JobSchedule(services, options, (time) => this.#sweepAt(time))
    this.#sweepAt(Date.now())
  }

  async run(message: JobMessage): Promise<void> {
    if (typeof message?.id !== 'string' || !Number.isInteger(message.step)) {
      throw new TypeError('AIService.runJob needs a message as queue.send got it: {id, step}.')
    }
    if (this.#services.closing.aborted) throw refusal('unavailable', 'The gateway is shutting down. Try again.')
    await this.#track(runStep(this.#services, this.schedule, message))
  }

  /** Makes `close` wait for this work. */
  #track<T>(work: Promise<T>): Promise<T> {
    this.#running.add(work)
    return work.finally(() => this.#running.delete(work))
  }

  /** Follows the abort of `services.closing`. Running steps hand their jobs back. */
  async close(): Promise<void> {
    clearTimeout(this.#timer)
    while (this.#running.size > 0) await Promise.allSettled(this.#running)
  }

  #sweepAt(wanted: number): void {
    const time = Math.min(wanted, Date.now() + IDLE_MS)
    if (this.#services.closing.aborted || time >= this.#nextSweep) return
    clearTimeout(this.#timer)
    this.#nextSweep = time
    this.#timer = setTimeout(() => void this.#track(this.#sweep()), Math.max(time - Date.now(), 0))
    this.#timer.unref?.()
  }

  async #sweep(): Promise<void> {
    const { store, closing } = this.#services
    this.#nextSweep = Number.POSITIVE_INFINITY
    this.#sweepAt(Date.now() + IDLE_MS)
    try {
      const jobs = await listOpenJobs(store, STEPS_AT_ONCE + 1)
      if (closing.aborted) return
      const now = Date.now()
      const due = jobs.filter((job) => job.due_at <= now)
      for (const job of due) if (this.#taken.size < STEPS_AT_ONCE) this.#takeUp(job)
      const next = jobs[due.length]
      if (next) this.#sweepAt(next.due_at)
      if (now >= this.#nextRemoval) {
        this.#nextRemoval = now + REMOVE_EVERY_MS
        await removeOldJobs(store)
      }
      this.#storeWasDown = false
    } catch (error) {
      this.#report(error)
    }
  }

  #takeUp(job: StoredJob): void {
    if (this.#taken.has(job.id)) return
    this.#taken.add(job.id)
    const work = this.#advance(job).then(
      // A sweep that came meanwhile may have passed over this job, or others.
      () => this.#sweepAt(Date.now()),
      (error: unknown) => this.#report(error),
    )
    void this.#track(work.finally(() => this.#taken.delete(job.id)))
  }

  async #advance(job: StoredJob): Promise<void> {
    const { schedule } = this
    const isForQueue = schedule.queue && Date.now() < schedule.deadlineOf(job)
    if (!isForQueue) return runStep(this.#services, schedule, job)
    const resent = await changeJob(this.#services.store, job, () => ({ due_at: schedule.dueAt(job, 0) }))
    if (resent) await schedule.announce(resent, 0)
  }

  #report(error: unknown): void {
    const { logger } = this.#services
    if (!this.#storeWasDown) logger.warn('turnwire: image jobs are held up', { cause: safeMessageOf(error) })
    this.#storeWasDown = true
  }
}
