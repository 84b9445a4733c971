import type { UIMessage } from 'ai'
import type { ProviderContext } from '../provider/context.js'

export type ImageJobStatus = 'queued' | 'running' | 'succeeded' | 'failed'

/** The body of `POST /v1/ai/image/create`. Further fields reach the provider as they are. */
export interface ImageCreateInput {
  /** @default the default image model */
  model?: string
  prompt: string
  /** Such as `16:9`. */
  ratio?: string
  quality?: string
  count?: number
  [field: string]: unknown
}

/** The body of `POST /v1/ai/image/result`. */
export interface ImageResultInput {
  job_id: string
}

/** Where a job stands: what `image_create` and `image_fetch` return, and what `image/result` answers. */
export interface ImageJob {
  job_id: string
  status: ImageJobStatus
  /** Once it has succeeded: an assistant message with `file` parts. */
  result?: UIMessage
  /** Why it failed. */
  error?: string
  /** A line for the user, such as the job's progress. */
  message?: string
  /** When to ask again. */
  poll_after_ms?: number
  /** JSON that comes back to `image_fetch` as `state`. The job's owner can read it. */
  metadata?: Record<string, unknown>
}

/** The answer of `POST /v1/ai/image/create`. */
export type ImageJobCreated = Pick<ImageJob, 'job_id' | 'status' | 'poll_after_ms'>

/** What `image_create` gets. */
export type ImageCreateContext = ProviderContext<ImageCreateInput>

/** What `image_fetch` gets: the request that made the job, with the `job_id` that the provider gave it. */
export interface ImageFetchContext extends ProviderContext<ImageCreateInput & ImageResultInput> {
  locals: {
    ai_image_job: {
      record: { job_id: string; user_id: string }
      /** The provider's last `metadata`. */
      state: Record<string, unknown> | undefined
    }
    [name: string]: unknown
  }
}

/** Asks for one step of a job. It is plain JSON, and holds nothing of the user's. */
export interface JobMessage {
  id: string
  step: number
}

/** An app's own queue. Its consumer hands each message to `AIService.runJob`. A message may be repeated or lost. */
export interface JobQueue {
  send(message: JobMessage, options: { delay_ms: number }): unknown
}

export interface JobOptions {
  /** Carries the steps of image jobs. By default the service schedules them itself, from the store. */
  queue?: JobQueue
  /** An image job that is pending for longer fails with `upstream timeout`. @default 2 hours */
  image_max_pending_duration_ms?: number
}
