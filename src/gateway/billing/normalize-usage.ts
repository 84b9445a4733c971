/** Token counts that do not overlap, so that each can be multiplied by its price. */
export interface AIUsage {
  /** Not read from a cache. Tokens that were written to one are included. */
  input_tokens: number
  /** Read from a cache. */
  cached_tokens: number
  /** Reasoning included. */
  output_tokens: number
}

/** Where answers, messages and events keep their usage. */
const HOLDERS = ['totalUsage', 'usage', 'usageMetadata', 'metadata', 'response', 'message', 'x_groq']
const MAX_DEPTH = 3

/**
 * Reads the usage of OpenAI, Anthropic, Gemini, DeepSeek, Bedrock or the AI SDK, or of an answer that holds one.
 * What is not reported counts as 0.
 */
export function normalizeAIUsage(usage: unknown): AIUsage {
  return findUsage(usage, MAX_DEPTH) ?? { input_tokens: 0, cached_tokens: 0, output_tokens: 0 }
}

function findUsage(value: unknown, depth: number): AIUsage | undefined {
  if (typeof value !== 'object' || value === null) return undefined
  const own = readUsage(value)
  if (own.input_tokens + own.cached_tokens + own.output_tokens > 0) return own
  for (const holder of depth > 0 ? HOLDERS : []) {
    const held = findUsage(Reflect.get(value, holder), depth - 1)
    if (held) return held
  }
  return undefined
}

function readUsage(usage: object): AIUsage {
  const first = (...paths: string[]): number => paths.map((path) => countAt(usage, path)).find(Boolean) ?? 0
  const sum = (...paths: string[]): number => paths.reduce((total, path) => total + countAt(usage, path), 0)

  const input =
    first('prompt_tokens', 'input_tokens', 'inputTokens', 'inputTokens.total', 'promptTokens') ||
    sum('promptTokenCount', 'toolUsePromptTokenCount') ||
    sum('prompt_cache_hit_tokens', 'prompt_cache_miss_tokens') ||
    sum('inputTokens.noCache', 'inputTokens.cacheRead', 'inputTokens.cacheWrite')
  const output =
    first('completion_tokens', 'output_tokens', 'outputTokens', 'outputTokens.total', 'completionTokens') ||
    sum('candidatesTokenCount', 'thoughtsTokenCount') ||
    sum('outputTokens.text', 'outputTokens.reasoning')
  const cached = first(
    'prompt_tokens_details.cached_tokens',
    'input_tokens_details.cached_tokens',
    'prompt_cache_hit_tokens',
    'cachedContentTokenCount',
    'inputTokenDetails.cacheReadTokens',
    'inputTokens.cacheRead',
    'cachedInputTokens',
    'cache_read_input_tokens',
    'cacheReadInputTokens',
    'cached_tokens',
  )
  // Some providers count reasoning in the total, but not in the output.
  const reasoning = first('completion_tokens_details.reasoning_tokens', 'reasoningTokens')
  const isReasoningApart = first('total_tokens', 'totalTokens') === input + output + reasoning

  // Anthropic, Bedrock and this function's own result leave the cache out of the input. So does a count below the cache's.
  const isCacheApart =
    cached > input ||
    (!('prompt_tokens' in usage) &&
      first('input_tokens_details.cached_tokens') === 0 &&
      ('input_tokens' in usage || 'cacheReadInputTokens' in usage || 'cacheWriteInputTokens' in usage))
  return {
    input_tokens: isCacheApart ? input + first('cache_creation_input_tokens', 'cacheWriteInputTokens') : input - cached,
    cached_tokens: cached,
    output_tokens: isReasoningApart ? output + reasoning : output,
  }
}

function countAt(usage: object, path: string): number {
  const count = path.split('.').reduce<unknown>((value, key) => Reflect.get(Object(value), key), usage)
  return typeof count === 'number' && Number.isFinite(count) && count > 0 ? count : 0
}
