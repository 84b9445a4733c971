import { safeMessageOf } from '../../models/llm/redact.js'
import type { Services } from '../services.js'
import { abortAfter } from './abort-after.js'
import type { JobOptions, JobQueue } from './image-job.js'
import { changeJob, type StoredJob } from './stored-job.js'

const MAX_PENDING_MS = 2 * 3_600_000
const DEFAULT_POLL_MS = 1000
const SHORTEST_POLL_MS = 10
/** How late an app's queue may be before its message counts as lost. */
const QUEUE_GRACE_MS = 30_000
const SEND_MS = 5000
const RESEND_MS = 1000

/** When a job's next step is due, and telling the queue so. A missing `delay` is the default one. */
export class JobSchedule {
  readonly queue: JobQueue | undefined
  readonly #maxPendingMs: number

  constructor(
    private readonly services: Services,
    { queue, image_max_pending_duration_ms = MAX_PENDING_MS }: JobOptions,
    private readonly sweepAt: (time: number) => void,
  ) {
    if (queue !== undefined && typeof queue?.send !== 'function') {
      throw new TypeError('AIService: "queue" needs a method send(message, {delay_ms}).')
    }
    if (!(Number.isFinite(image_max_pending_duration_ms) && image_max_pending_duration_ms > 0)) {
      throw new TypeError('AIService: "image_max_pending_duration_ms" needs a finite number above 0.')
    }
    this.queue = queue
    this.#maxPendingMs = image_max_pending_duration_ms
  }

  deadlineOf(job: StoredJob): number {
    return job.started_at + this.#maxPendingMs
  }

  /** The `due_at` of a job whose next step comes after `delay`. */
  dueAt(job: StoredJob, delay: number | undefined): number {
    return Math.min(Date.now() + this.#delayOf(job, delay) + (this.queue ? QUEUE_GRACE_MS : 0), this.deadlineOf(job))
  }

  /** Follows the commit of a new `due_at`. It never rejects: the row is enough for the job to go on. */
  async announce(job: StoredJob, delay: number | undefined): Promise<void> {
    const { queue, services } = this
    this.sweepAt(job.due_at)
    if (!queue) return
    const delay_ms = this.#delayOf(job, delay)
    try {
      await abortAfter(SEND_MS, services.closing, async () => queue.send({ id: job.id, step: job.step }, { delay_ms }))
    } catch (error) {
      if (!services.closing.aborted) {
        services.logger.warn('turnwire: the queue did not take a message', { job: job.id, cause: safeMessageOf(error) })
      }
      const due_at = Math.min(Date.now() + Math.max(delay_ms, RESEND_MS), job.due_at)
      // If this fails too, the message counts as lost after the grace period.
      await changeJob(services.store, job, () => ({ due_at })).catch(() => {})
      this.sweepAt(due_at)
    }
  }

  #delayOf(job: StoredJob, delay = DEFAULT_POLL_MS): number {
    return Math.ceil(Math.max(Math.min(delay, this.deadlineOf(job) - Date.now()), SHORTEST_POLL_MS))
  }
}
