import type { LanguageModelV3Content } from '@ai-sdk/provider'
import type { Fields } from '../provider/fields.js'
import type { HopEvent } from './protocol.js'

/** An event as chunks of a UI message stream, so that it is counted and billed as `stream` is. */
export function tallyChunksOf(event: HopEvent | LanguageModelV3Content): Fields[] {
  switch (event.type) {
    case 'text':
    case 'reasoning':
      return [{ type: `${event.type}-delta`, delta: event.text }]
    case 'text-delta':
    case 'reasoning-delta':
    case 'file':
      return [event]
    case 'tool-input-delta':
      return [{ type: event.type, toolCallId: event.id, inputTextDelta: event.delta }]
    case 'tool-call':
      return [{ type: 'tool-input-available', toolCallId: event.toolCallId, input: event.input }]
    case 'finish':
      return [{ messageMetadata: { usage: event.usage, finish_reason: event.finishReason.unified } }]
    case 'result':
      return [...event.result.content, { ...event.result, type: 'finish' } as const].flatMap(tallyChunksOf)
    default:
      return []
  }
}
