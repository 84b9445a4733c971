import type { LanguageModelV3GenerateResult, LanguageModelV3StreamPart } from '@ai-sdk/provider'
import type { LLMErrorReason } from '../../models/llm-error.js'
import { toBase64 } from '../../schema/base64.js'

export const HOP_PATH = '/v1/ai/language-model'

/** An upstream's failure, with nothing of its request or its key. */
export interface HopError {
  reason: LLMErrorReason
  message: string
  status?: number | undefined
  retryAfterMs?: number | undefined
}

/**
 * What the route answers with, as server-sent events: `result`, or `open` and then parts up to `finish`. An `error`
 * ends either. So a failing HTTP status is always the gateway's own, and a call that is not streamed has heartbeats too.
 */
export type HopEvent =
  | { type: 'result'; result: LanguageModelV3GenerateResult }
  | { type: 'open' }
  | Exclude<LanguageModelV3StreamPart, { type: 'error' }>
  | { type: 'error'; error: HopError }

/** The AI SDK takes a file's bytes as base64 too, in both directions. A URL would pass for that, so it gets a wrapper. */
export function withPortableData<Part extends { type: string }>(part: Part): Part {
  if (part.type !== 'file' || !('data' in part) || typeof part.data === 'string') return part
  return { ...part, data: part.data instanceof URL ? { url: part.data.href } : toBase64(part.data as Uint8Array) }
}
