import type { ProviderContext } from '../provider/context.js'
import { expectedUsage } from './estimate-usage.js'
import { type AIUsage, normalizeAIUsage } from './normalize-usage.js'

const MAX_WORDS = 4096
const MAX_PICTURES = 100

/** What `bill` would get at the end of a call. */
export interface Sample {
  output: unknown
  locals: Record<string, unknown>
}

/** About the most that the request can give. */
export function longSample(ctx: ProviderContext): Sample {
  return sampleOf(ctx, expectedUsage(ctx.input), Number(ctx.input.count ?? 1))
}

export function emptySample(ctx: ProviderContext): Sample {
  return sampleOf(ctx, normalizeAIUsage({}), 0)
}

function sampleOf({ action, locals, user }: ProviderContext, usage: AIUsage, pictures: number): Sample {
  const message = { id: 'sample', role: 'assistant', metadata: { usage } }
  if (action !== 'image_create') {
    const parts = [{ type: 'text', text: 'word'.repeat(Math.min(usage.output_tokens, MAX_WORDS)) }]
    return { output: { ...message, parts }, locals: { ...locals } }
  }
  const picture = { type: 'file', mediaType: 'image/png', url: 'data:image/png;base64,' }
  const parts = Array.from({ length: Math.min(pictures, MAX_PICTURES) }, () => picture)
  return {
    output: { job_id: 'sample', status: 'succeeded', result: { ...message, parts }, metadata: { usage } },
    locals: { ...locals, ai_image_job: { record: { job_id: 'sample', user_id: user.user_id } } },
  }
}
