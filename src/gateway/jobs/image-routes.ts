import { Hono } from 'hono'
import { z } from 'zod'
import { checkShape, readBody } from '../../http/read-input.js'
import { refusal } from '../../schema/errors.js'
import { createContext } from '../provider/create-context.js'
import type { GatewayEnv, Services } from '../services.js'
import { createJob } from './create-job.js'
import type { JobWorker } from './job-worker.js'
import { idOf, readJob } from './stored-job.js'

const NamesModel = z.looseObject({ model: z.string().optional() })
const CreateBody = NamesModel.extend({
  prompt: z.string().regex(/\S/, 'expected some text'),
  ratio: z.string().optional(),
  quality: z.string().optional(),
  count: z.int().min(1).optional(),
})
const ResultBody = z.object({ job_id: z.string().min(1) })

export function imageRoutes(services: Services, worker: JobWorker): Hono<GatewayEnv> {
  const { store, env, models, limits, calls } = services
  return new Hono<GatewayEnv>()
    .post('/image/create', async (c) => {
      const body = await readBody(c.req.raw, NamesModel, limits.bodyBytes)
      const variant = models.find(body.model, 'image_create')
      const input = checkShape(CreateBody, body)
      const { user, signal } = c.var
      const ctx = createContext(env, { action: 'image_create', variant, input, user, signal })
      const creating = createJob(services, worker.schedule, ctx)
      // Or the store could be closed before a job that has started upstream is in it.
      const ended: Promise<unknown> = Promise.allSettled([creating]).then(() => calls.delete(ended))
      calls.add(ended)
      const { job_id, status, poll_after_ms } = await creating
      return Response.json({ job_id, status, poll_after_ms })
    })
    .post('/image/result', async (c) => {
      const { job_id } = await readBody(c.req.raw, ResultBody, limits.bodyBytes)
      const job = await readJob(store, await idOf(c.var.user.user_id, job_id))
      if (!job) throw refusal('not_found', 'There is no such job.')
      return Response.json(job.view)
    })
}
