import { type Tool, tool } from 'ai'
import { z } from 'zod'
import { type AIService, createAIClient, type ImageJob } from '../../gateway/index.js'
import type { TurnContext } from '../../server/index.js'
import { wait } from '../model/wait.js'
import { PICTURE_MODEL } from './picture-provider.js'

const LEAST_WAIT_MS = 100

/** Has the gateway draw a picture at the caller's expense. The picture joins the answer, and the model gets only a note. */
export function pictureTool(gateway: AIService, { authToken, showFile }: TurnContext): Tool {
  const client = createAIClient({
    baseUrl: 'https://gateway.invalid',
    getAuthToken: () => authToken,
    fetch: (url, init) => gateway.fetch(new Request(url, init)),
  })
  return tool({
    description: 'Draws a simple landscape picture and shows it to the user.',
    inputSchema: z.object({ prompt: z.string() }),
    async execute({ prompt }, { abortSignal: signal }) {
      let job: ImageJob = await client.image_create({ model: PICTURE_MODEL, prompt }, { signal })
      const { job_id } = job
      while (job.status !== 'failed' && !job.result) {
        await wait(Math.max(LEAST_WAIT_MS, (job.poll_after_ms ?? 0) / 4), signal)
        job = await client.image_result({ job_id }, { signal })
      }
      if (!job.result) throw new Error(`The picture failed: ${job.error}`)
      for (const part of job.result.parts) if (part.type === 'file') showFile(part)
      return { job_id, shown: true }
    },
  })
}
