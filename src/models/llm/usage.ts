import type { LanguageModel, LanguageModelUsage } from 'ai'
import type { ModelPrice } from '../routes/model.js'

/** Token counts. What a provider does not report counts as 0. */
export interface Usage {
  /** Cached tokens included. */
  inputTokens: number
  /** Reasoning included. */
  outputTokens: number
  totalTokens: number
  cachedInputTokens: number
  reasoningTokens: number
}

/** What one request used: a step's, or a summary's. */
export interface Spending {
  model: LanguageModel
  usage: LanguageModelUsage
}

export function sumUsage(calls: readonly LanguageModelUsage[]): Usage {
  const sum = (count: (call: LanguageModelUsage) => number | undefined): number =>
    calls.reduce((total, call) => total + (count(call) ?? 0), 0)
  const inputTokens = sum((call) => call.inputTokens)
  const outputTokens = sum((call) => call.outputTokens)
  return {
    inputTokens,
    outputTokens,
    totalTokens: inputTokens + outputTokens,
    cachedInputTokens: sum((call) => call.inputTokenDetails?.cacheReadTokens),
    reasoningTokens: sum((call) => call.outputTokenDetails?.reasoningTokens),
  }
}

/** In US dollars. */
export function costAt({ input, output, cachedInput = input }: ModelPrice, usage: Usage): number {
  const { inputTokens, cachedInputTokens, outputTokens } = usage
  return ((inputTokens - cachedInputTokens) * input + cachedInputTokens * cachedInput + outputTokens * output) / 1e6
}
