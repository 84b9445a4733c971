import { messageOf } from '../../schema/errors.js'
import type { ChargeLine } from '../billing/charge.js'
import { offers } from '../provider/capabilities.js'
import { createContext } from '../provider/create-context.js'
import { upstreamFailure } from '../provider/upstream-failure.js'
import type { Services } from '../services.js'
import { abortAfter } from './abort-after.js'
import type { ImageFetchContext, ImageJob } from './image-job.js'
import { ProviderFault, readAnswer, viewOf } from './read-answer.js'
import { hasEnded, type JobPatch, type StoredJob } from './stored-job.js'

const TIMEOUT = 'upstream timeout'
const ATTEMPT_MS = 5 * 60_000
const FIRST_RETRY_MS = 250
const LONGEST_RETRY_MS = 60_000
const ATTEMPTS_AT_A_FAULT = 3

/** The job has ended, or is to be asked about again. */
export type Outcome =
  { ending: ImageJob; line?: ChargeLine | undefined } | { patch: JobPatch; delay: number | undefined }

/** Asks the provider once. It never rejects, and writes nothing. */
export async function attemptJob(services: Services, job: StoredJob, deadline: number): Promise<Outcome> {
  const { models, closing } = services
  if (hasEnded(job.view)) return { ending: job.view, line: job.line }
  const timeLeft = deadline - Date.now()
  if (timeLeft <= 0) return failed(job, TIMEOUT)
  const variant = models.get(job.model)
  // It may come back, or another server may have it, as during a deployment.
  if (!variant || !offers(variant, 'image_fetch')) {
    return retry(services, job, `The image model "${job.model}" is not registered.`)
  }

  const { user, input, state } = structuredClone(job)
  const locals = { ai_image_job: { record: { job_id: input.job_id, user_id: user.user_id }, state } }
  const call = { action: 'image_fetch', variant, input, user, locals, signal: closing } as const
  const ctx: ImageFetchContext = Object.assign(createContext(services.env, call), { locals })
  try {
    return await abortAfter(Math.min(timeLeft, ATTEMPT_MS), closing, (signal) =>
      fetchJob(services, job, Object.assign(ctx, { signal })),
    )
  } catch (thrown) {
    if (closing.aborted) return { patch: {}, delay: 0 }
    const { message } = upstreamFailure(ctx, thrown)
    if (!(thrown instanceof ProviderFault) || job.failures + 1 < ATTEMPTS_AT_A_FAULT)
      return retry(services, job, message)
    services.logger.error('turnwire: an image job was given up', { job: job.id, model: job.model, cause: message })
    return failed(job, message)
  }
}

async function fetchJob({ billing }: Services, job: StoredJob, ctx: ImageFetchContext): Promise<Outcome> {
  const { provider } = ctx.variant
  const answer = await readAnswer(await provider.image_fetch?.(ctx), job.input.job_id)
  // An answer that comes after the attempt was given up is not billed.
  ctx.signal.throwIfAborted()
  const { output, charge = job.charge } = answer
  const state = answer.job.metadata ?? job.state
  const view = viewOf(ctx, answer.job, job.view.job_id)
  view.metadata ??= job.view.metadata
  if (!hasEnded(view)) return { patch: { view, state, charge, failures: 0 }, delay: view.poll_after_ms }
  if (view.status === 'failed') return { ending: view }
  try {
    return { ending: view, line: await billing.draft(ctx, provider, { output, charge }, job.billing_id) }
  } catch (thrown) {
    throw new ProviderFault(`The job could not be billed: ${messageOf(thrown)}`)
  }
}

function retry({ logger }: Services, job: StoredJob, cause: string): Outcome {
  logger.warn('turnwire: an image job will be tried again', { job: job.id, model: job.model, cause })
  const delay = Math.min(FIRST_RETRY_MS * 2 ** job.failures, LONGEST_RETRY_MS)
  return { patch: { failures: job.failures + 1 }, delay: Math.max(delay, job.view.poll_after_ms ?? 0) }
}

function failed({ view: { job_id, metadata } }: StoredJob, reason: string): Outcome {
  return { ending: { job_id, status: 'failed', error: reason, message: reason, metadata } }
}
