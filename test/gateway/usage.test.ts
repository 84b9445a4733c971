import { normalizeAIUsage } from 'turnwire/gateway'
import { describe, expect, it } from 'vitest'
import { hasRecordings, readRecording } from '../support/recordings.js'

const counts = (input_tokens, cached_tokens, output_tokens) => ({ input_tokens, cached_tokens, output_tokens })

const SHAPES = {
  'OpenAI chat': {
    prompt_tokens: 1000,
    prompt_tokens_details: { cached_tokens: 900 },
    completion_tokens: 50,
    completion_tokens_details: { reasoning_tokens: 20 },
    total_tokens: 1050,
  },
  'OpenAI chat with reasoning outside the completion': {
    prompt_tokens: 1000,
    prompt_tokens_details: { cached_tokens: 900 },
    completion_tokens: 30,
    completion_tokens_details: { reasoning_tokens: 20 },
    total_tokens: 1050,
  },
  'OpenAI responses': {
    input_tokens: 1000,
    input_tokens_details: { cached_tokens: 900 },
    output_tokens: 50,
    output_tokens_details: { reasoning_tokens: 20 },
  },
  Anthropic: { input_tokens: 40, cache_creation_input_tokens: 60, cache_read_input_tokens: 900, output_tokens: 50 },
  Gemini: { promptTokenCount: 1000, cachedContentTokenCount: 900, candidatesTokenCount: 30, thoughtsTokenCount: 20 },
  DeepSeek: { prompt_tokens: 1000, prompt_cache_hit_tokens: 900, prompt_cache_miss_tokens: 100, completion_tokens: 50 },
  Bedrock: { inputTokens: 40, cacheWriteInputTokens: 60, cacheReadInputTokens: 900, outputTokens: 50 },
  'AI SDK 5': { inputTokens: 1000, cachedInputTokens: 900, outputTokens: 50, reasoningTokens: 20, totalTokens: 1050 },
  'AI SDK 5 over Anthropic': { inputTokens: 100, cachedInputTokens: 900, outputTokens: 50, totalTokens: 150 },
  'AI SDK 6': {
    inputTokens: 1000,
    inputTokenDetails: { noCacheTokens: 40, cacheWriteTokens: 60, cacheReadTokens: 900 },
    outputTokens: 50,
    outputTokenDetails: { textTokens: 30, reasoningTokens: 20 },
  },
  'an AI SDK provider': {
    inputTokens: { total: 1000, noCache: 40, cacheWrite: 60, cacheRead: 900 },
    outputTokens: { total: 50, text: 30, reasoning: 20 },
  },
}

describe.each(Object.entries(SHAPES))('the usage of %s', (_name, usage) => {
  it('counts 1,000 input tokens, 900 of them cached, as 100 and 900', () => {
    expect(normalizeAIUsage(usage)).toEqual(counts(100, 900, 50))
  })

  it('is found in a body or a message', () => {
    for (const output of [{ usage }, { usageMetadata: usage }, { role: 'assistant', metadata: { usage } }])
      expect(normalizeAIUsage(output)).toEqual(counts(100, 900, 50))
  })
})

it('leaves its own result as it is', () => {
  for (const usage of [counts(100, 900, 50), counts(900, 100, 50), counts(0, 7, 0)])
    expect(normalizeAIUsage(usage)).toEqual(usage)
})

it('does not take a small cache out of an Anthropic input', () => {
  expect(normalizeAIUsage({ input_tokens: 900, cache_read_input_tokens: 100 })).toEqual(counts(900, 100, 0))
})

it('counts what is missing or no count as 0', () => {
  const loop = {}
  loop.usage = loop
  for (const usage of [undefined, null, 'x', [], loop, { prompt_tokens: -1, completion_tokens: Number.NaN }])
    expect(normalizeAIUsage(usage)).toEqual(counts(0, 0, 0))
})

it.skipIf(!hasRecordings).each([
  ['anthropic-messages/anthropic-text', counts(12, 0, 30)],
  ['bedrock-converse/amazon-bedrock-reasoning', counts(51, 0, 94)],
  ['gemini/google-tool-call-gemini3', counts(29, 0, 819)],
  ['openai-chat/azure-model-router.1', counts(15, 0, 78)],
  ['openai-chat/deepseek-tool-call', counts(19, 320, 83)],
  ['openai-chat/groq-tool-call', counts(210, 0, 15)],
  ['openai-chat/mistral-incremental-tool-call', counts(43, 128, 14)],
  ['openai-responses/openai-web-search-tool.1', counts(27_361, 3712, 4416)],
])('reads the last usage of the recording %s', (name, expected) => {
  const usages = readRecording(name).flat().map(normalizeAIUsage)
  expect(usages.findLast((usage) => usage.output_tokens > 0)).toEqual(expected)
})
