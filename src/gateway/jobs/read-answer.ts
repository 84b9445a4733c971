import type { UIMessage } from 'ai'
import { z } from 'zod'
import { messageOf } from '../../schema/errors.js'
import { newId } from '../../schema/ids.js'
import type { ChargeDraft } from '../billing/charge.js'
import { lineOf } from '../billing/check-line.js'
import type { ProviderContext } from '../provider/context.js'
import { secretsOf } from '../provider/secrets.js'
import type { ImageJob } from './image-job.js'
import { hasEnded } from './stored-job.js'

const Result = z.looseObject({
  id: z.string().default(newId),
  role: z.literal('assistant').default('assistant'),
  parts: z.array(z.looseObject({ type: z.string() })),
})

const Fetched = z.object({
  status: z.enum(['queued', 'running', 'succeeded', 'failed']),
  result: Result.optional(),
  error: z.string().optional(),
  message: z.string().optional(),
  poll_after_ms: z.number().optional(),
  metadata: z.record(z.string(), z.unknown()).optional(),
})
const Created = Fetched.extend({ job_id: z.string().min(1).max(4096) })

/** A mistake in a provider's code, as opposed to a failure of its upstream. */
export class ProviderFault extends Error {}

export interface Answer {
  /** As the provider gave it. */
  output: unknown
  job: ImageJob
  charge: ChargeDraft | undefined
}

/** Checks what `image_create` or `image_fetch` returned. The `job_id` of a job that exists is given, and stays. */
export async function readAnswer(returned: unknown, job_id?: string): Promise<Answer> {
  const action = job_id === undefined ? 'image_create' : 'image_fetch'
  const fault = (problem: string): Error => new ProviderFault(`The provider's ${action} returned ${problem}.`)
  const { output, charge } = isCharged(returned) ? returned : { output: returned, charge: undefined }
  const draft = await charge
  try {
    // Checked now, because it waits in the job's row until the job ends.
    if (draft != null) lineOf(draft, { user_id: 'owner', ref: 'job' })
  } catch (error) {
    throw new ProviderFault(`The job could not be billed: ${messageOf(error)}`)
  }
  let json: unknown
  try {
    json = JSON.parse(JSON.stringify(withoutNulls(output)))
  } catch (error) {
    throw fault(output === undefined ? 'nothing' : `what is not JSON: ${messageOf(error).split('\n')[0]}`)
  }
  const parsed = (job_id === undefined ? Created : Fetched).safeParse(json)
  if (!parsed.success) {
    const [issue] = parsed.error.issues
    throw fault(`a bad "${issue?.path.join('.') || 'job'}": ${issue?.message}`)
  }
  const job = { job_id, ...parsed.data, result: parsed.data.result as UIMessage | undefined } as ImageJob
  if (job_id !== undefined && job.status === 'succeeded' && !job.result) throw fault('"succeeded" with no "result"')
  return { output, job, charge: draft }
}

/** What the owner may read: no key, and no picture before the job has succeeded and can be charged. */
export function viewOf(ctx: ProviderContext, job: ImageJob, job_id: string): ImageJob {
  const { status, result, error, message, poll_after_ms, metadata } = job
  const details = {
    result: status === 'succeeded' ? result : undefined,
    error: status === 'failed' ? (error ?? message ?? 'The provider gave no reason.') : error,
    message,
    poll_after_ms: hasEnded(job) ? undefined : poll_after_ms,
    metadata,
  }
  return { job_id, status, ...(secretsOf(ctx).scrub(details) as typeof details) }
}

function isCharged(value: unknown): value is { output: unknown; charge?: ChargeDraft | PromiseLike<ChargeDraft> } {
  return typeof value === 'object' && value !== null && 'output' in value && !('status' in value)
}

/** Upstream APIs often give null for a field that has no value yet. */
function withoutNulls(output: unknown): unknown {
  if (typeof output !== 'object' || output === null) return output
  return Object.fromEntries(Object.entries(output).filter(([, value]) => value !== null))
}
