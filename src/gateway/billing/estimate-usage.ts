import { estimateTokens, FILE_TOKENS } from '../../compaction/estimate-tokens.js'
import type { AIUsage } from './normalize-usage.js'

const INLINE_FILE = /^(data:[^,\s]*;base64,|[\w+/-]{4096})/

/** The usage of a call whose provider has not reported it, from the request's body and the text that came back. */
export function estimateUsage(input: unknown, outputText: string): AIUsage {
  return { input_tokens: estimateInput(input), cached_tokens: 0, output_tokens: estimateTokens(outputText) }
}

function estimateInput(input: unknown): number {
  let tokens = 0
  const left = [input]
  while (left.length > 0) {
    const value = left.pop()
    if (typeof value === 'string') tokens += INLINE_FILE.test(value) ? FILE_TOKENS : estimateTokens(value)
    else if (ArrayBuffer.isView(value)) tokens += FILE_TOKENS
    else if (typeof value === 'object' && value !== null) for (const inner of Object.values(value)) left.push(inner)
  }
  return tokens
}

const ASSUMED_OUTPUT_TOKENS = 4096
const OUTPUT_LIMITS = ['max_completion_tokens', 'max_tokens', 'max_output_tokens', 'maxOutputTokens']

/** What a call may come to: its input, and the output that it allows or else a long answer. */
export function expectedUsage(input: Record<string, unknown>): AIUsage {
  const limit = OUTPUT_LIMITS.map((name) => Number(input[name])).find((tokens) => tokens >= 1)
  // The cap keeps an absurd limit from giving an amount that is not a safe integer.
  return { ...estimateUsage(input, ''), output_tokens: Math.min(limit ?? ASSUMED_OUTPUT_TOKENS, 1_000_000) }
}
