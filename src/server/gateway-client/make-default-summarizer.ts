import { modelSummarizer } from '../../compaction/model-summarizer.js'
import type { Summarizer } from '../../compaction/summarize.js'
import { guardModel } from '../../models/llm/guard-model.js'
import { createDeepSpaceAI } from './create-deep-space-ai.js'
import type { GatewayEnv, GatewayOptions } from './gateway-link.js'

/** Summarises with `claude-haiku-4-5` through the gateway. The owner pays, unless a token is given. */
export function makeDefaultSummarizer(env: GatewayEnv, options: GatewayOptions = {}): Summarizer {
  return modelSummarizer(guardModel(createDeepSpaceAI(env, 'anthropic', options)('claude-haiku-4-5'), {}))
}
