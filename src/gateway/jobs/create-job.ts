import { refusal } from '../../schema/errors.js'
import { newId } from '../../schema/ids.js'
import { upstreamFailure } from '../provider/upstream-failure.js'
import type { Services } from '../services.js'
import type { ImageCreateContext, ImageJob } from './image-job.js'
import type { JobSchedule } from './job-schedule.js'
import { type Answer, readAnswer, viewOf } from './read-answer.js'
import { closedWith, idOf, insertJob, type StoredJob } from './stored-job.js'

/** Holds the credit, starts the job upstream and hands it to the worker. Nothing is charged here. */
export async function createJob(services: Services, schedule: JobSchedule, ctx: ImageCreateContext): Promise<ImageJob> {
  const { store, billing } = services
  const billing_id = newId()
  const tab = await billing.open(ctx, ctx.variant.provider, billing_id)
  try {
    const answer = await askProvider(services, ctx)
    const first = await firstRow(services, ctx, answer, billing_id)
    const delay = first.view.status === 'succeeded' ? 0 : first.view.poll_after_ms
    const job = await store.transaction(async (tx) => {
      if (!first.open) return insertJob(tx, first)
      await tab.keep(tx)
      return insertJob(tx, { ...first, due_at: schedule.dueAt(first, delay) })
    })
    // Before any worker hears of the job: from here on, only the job's end frees the credit.
    await tab.release()
    if (job.open) await schedule.announce(job, delay)
    return job.view
  } finally {
    await tab.release()
  }
}

async function askProvider({ logger }: Services, ctx: ImageCreateContext): Promise<Answer> {
  const { action, signal, variant } = ctx
  try {
    signal.throwIfAborted()
    return await readAnswer(await variant.provider.image_create?.(ctx))
  } catch (thrown) {
    if (signal.aborted) throw refusal('unavailable', 'The call was aborted before its job was made.')
    const failure = upstreamFailure(ctx, thrown)
    if (failure.status >= 500)
      logger.warn('turnwire: a provider failed', { model: variant.id, action, cause: failure.message })
    throw failure
  }
}

async function firstRow(
  { billing }: Services,
  ctx: ImageCreateContext,
  { job, output, charge }: Answer,
  billing_id: string,
): Promise<StoredJob> {
  const { user, variant, input } = ctx
  const lacksResult = job.status === 'succeeded' && !job.result
  const view = viewOf(ctx, lacksResult ? { ...job, status: 'running', poll_after_ms: 0 } : job, job.job_id)
  const hasSucceeded = view.status === 'succeeded'
  // `bill` finds the job here, as it does after `image_fetch`.
  ctx.locals.ai_image_job = { record: { job_id: job.job_id, user_id: user.user_id }, state: job.metadata }
  return {
    id: await idOf(user.user_id, job.job_id),
    billing_id,
    user,
    model: variant.id,
    input: { ...input, job_id: job.job_id },
    view,
    state: job.metadata,
    charge,
    line: hasSucceeded ? await billing.draft(ctx, variant.provider, { output, charge }, billing_id) : undefined,
    open: true,
    started_at: Date.now(),
    due_at: Date.now(),
    step: 0,
    failures: 0,
    ...(view.status === 'failed' && closedWith(view)),
  }
}
