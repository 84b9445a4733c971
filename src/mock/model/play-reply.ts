import type {
  LanguageModelV3CallOptions,
  LanguageModelV3FinishReason,
  LanguageModelV3StreamPart,
} from '@ai-sdk/provider'
import { estimateMessages, estimateTokens } from '../../compaction/estimate-tokens.js'
import { newId } from '../../schema/ids.js'
import type { MockEvent, MockPace, MockReply } from './script.js'
import { wait } from './wait.js'

/** The mock's tokenizer is the estimate that compaction uses. */
export function inputTokensOf({ prompt, tools = [] }: LanguageModelV3CallOptions): number {
  return estimateMessages(prompt) + estimateTokens(JSON.stringify(tools))
}

function sourcePart(source: Extract<MockEvent, { source: unknown }>['source']): LanguageModelV3StreamPart {
  const part = { type: 'source', id: `source_${newId().slice(0, 16)}` } as const
  return 'url' in source
    ? { ...part, sourceType: 'url', ...source }
    : { ...part, sourceType: 'document', mediaType: 'text/plain', ...source }
}

/** A reply as the parts that a provider would stream. It throws the signal's reason when the call is aborted. */
export async function* playReply(
  reply: MockReply,
  startPace: MockPace,
  options: LanguageModelV3CallOptions,
): AsyncGenerator<LanguageModelV3StreamPart> {
  const { abortSignal } = options
  let pace = startPace
  let written = 0
  let finishReason: LanguageModelV3FinishReason = { unified: 'stop', raw: 'stop' }

  async function* write(
    kind: 'text' | 'reasoning',
    id: string,
    text: string,
  ): AsyncGenerator<LanguageModelV3StreamPart> {
    const characters = Array.from(text)
    const size = Math.max(1, pace.chunkSize ?? 6)
    yield { type: `${kind}-start`, id }
    for (let at = 0; at < characters.length; at += size) {
      if (pace.delayMs) await wait(pace.delayMs, abortSignal)
      abortSignal?.throwIfAborted()
      yield { type: `${kind}-delta`, id, delta: characters.slice(at, at + size).join('') }
    }
    yield { type: `${kind}-end`, id }
    written += estimateTokens(text)
  }

  yield { type: 'stream-start', warnings: [] }
  for (const [index, event] of [reply].flat().entries()) {
    if (typeof event === 'string') yield* write('text', String(index), event)
    else if ('reasoning' in event) yield* write('reasoning', String(index), event.reasoning)
    else if ('stall' in event) await wait(event.stall, abortSignal)
    else if ('pace' in event) pace = { ...pace, ...event.pace }
    else if ('source' in event) yield sourcePart(event.source)
    else if ('file' in event) yield { type: 'file', ...event.file }
    else if ('tool' in event) {
      const input = JSON.stringify(event.input ?? {})
      written += estimateTokens(input)
      finishReason = { unified: 'tool-calls', raw: 'tool-calls' }
      yield {
        type: 'tool-call',
        toolCallId: event.toolCallId ?? `call_${newId().slice(0, 16)}`,
        toolName: event.tool,
        input,
      }
    } else if ('error' in event) {
      yield { type: 'error', error: typeof event.error === 'string' ? new Error(event.error) : event.error }
      finishReason = { unified: 'error', raw: 'error' }
      break
    } else {
      if (event.finish === 'cut') return
      finishReason = { unified: event.finish, raw: event.finish }
      break
    }
  }

  const input = inputTokensOf(options)
  yield {
    type: 'finish',
    finishReason,
    usage: {
      inputTokens: { total: input, noCache: input, cacheRead: 0, cacheWrite: 0 },
      outputTokens: { total: written, text: written, reasoning: 0 },
    },
  }
}
