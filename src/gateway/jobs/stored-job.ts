import { derivedId } from '../../schema/derived-id.js'
import { newId } from '../../schema/ids.js'
import type { DataRecord } from '../../schema/records.js'
import { JOBS, type Store, type StoreReader, type Transaction } from '../../store/store.js'
import type { ChargeDraft, ChargeLine } from '../billing/charge.js'
import type { ProviderContext } from '../provider/context.js'
import type { ImageCreateInput, ImageJob } from './image-job.js'

const KEPT_MS = 7 * 24 * 3_600_000
const REMOVED_PER_ROUND = 100

/** A row of `async_jobs`. */
export type StoredJob = {
  id: string
  /** Names the job's reservation, and is its default `ref`. Unlike a `job_id`, it is never used again. */
  billing_id: string
  user: ProviderContext['user']
  model: string
  /** The request, with the provider's own `job_id`. */
  input: ImageCreateInput & { job_id: string }
  /** What the owner reads. */
  view: ImageJob
  state?: Record<string, unknown>
  /** The last charge that an action gave before the job ended. */
  charge?: ChargeDraft
  /** The charge of a job that `image_create` gave as succeeded. */
  line?: ChargeLine
  /** How the job ended, from when its charge is recorded until that is delivered and this becomes the view. */
  ending?: ImageJob
  /** Whether the worker still has something to do. */
  open: boolean
  started_at: number
  /** When the sweep takes the job up or, once it is no longer open, removes it. */
  due_at: number
  /** Rises whenever a worker takes or leaves the job, so an older message or worker changes nothing. */
  step: number
  /** Failed attempts in a row. */
  failures: number
}

export type JobPatch = Partial<StoredJob>

export function hasEnded({ status }: Pick<ImageJob, 'status'>): boolean {
  return status === 'succeeded' || status === 'failed'
}

export function closedWith(view: ImageJob): Pick<StoredJob, 'view' | 'open' | 'due_at'> & JobPatch {
  return { view, open: false, due_at: Date.now() + KEPT_MS, ending: undefined, state: undefined }
}

/** Keeps the provider's `job_id` as the public one, unless the user already has a job by that name. */
export async function insertJob(tx: Transaction, job: StoredJob): Promise<StoredJob> {
  if (await tx.get(JOBS, job.id)) {
    const job_id = newId()
    return insertJob(tx, { ...job, id: await idOf(job.user.user_id, job_id), view: { ...job.view, job_id } })
  }
  await tx.insert(JOBS, { recordId: job.id, data: job, createdBy: job.user.user_id })
  return job
}

/** Each user has names of their own, so nobody can reach, or block, another's job. */
export function idOf(user_id: string, job_id: string): Promise<string> {
  return derivedId(user_id, job_id)
}

export async function readJob(reader: StoreReader, id: string): Promise<StoredJob | undefined> {
  const record = await reader.get(JOBS, id)
  return record ? jobOf(record) : undefined
}

/** Changes an open job that is still at this step. Gives nothing if it has moved on. */
export function changeJob(
  store: Store,
  { id, step }: Pick<StoredJob, 'id' | 'step'>,
  patchOf: (tx: Transaction) => JobPatch | Promise<JobPatch>,
): Promise<StoredJob | undefined> {
  return store.transaction(async (tx) => {
    const job = await readJob(tx, id)
    if (!job?.open || job.step !== step) return undefined
    const record = await tx.update(JOBS, id, await patchOf(tx))
    return record ? jobOf(record) : undefined
  })
}

/** The soonest first. */
export async function listOpenJobs(store: Store, limit: number): Promise<StoredJob[]> {
  return (await store.list(JOBS, { where: { open: true }, orderBy: 'due_at', limit })).map(jobOf)
}

/** One at a time, since a result may hold whole pictures. */
export async function removeOldJobs(store: Store): Promise<void> {
  const isOld = (job: StoredJob | undefined): boolean => job?.open === false && job.due_at <= Date.now()
  for (let count = 0; count < REMOVED_PER_ROUND; count++) {
    const [oldest] = (await store.list(JOBS, { where: { open: false }, limit: 1 })).map(jobOf)
    if (!oldest || !isOld(oldest)) return
    await store.transaction(async (tx) => isOld(await readJob(tx, oldest.id)) && tx.remove(JOBS, oldest.id))
  }
}

function jobOf(record: DataRecord): StoredJob {
  return record.data as StoredJob
}
