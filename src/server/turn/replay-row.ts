import type { UIMessageChunk } from 'ai'
import type { MessageData } from '../../schema/chat.js'
import { isApproval, type MessagePart } from '../../schema/parts.js'
import { closingChunk } from './outcome.js'
import { TurnLog } from './turn-log.js'

/** A stream that gives a stored answer again, for a turn whose own log is gone. */
export function replayRow(asstId: string, { content, parts, status = 'complete' }: MessageData): TurnLog {
  const log = new TurnLog()
  const chunks: UIMessageChunk[] = [
    { type: 'start', messageId: asstId },
    ...chunksOfParts(parts ?? [{ type: 'text', text: content }]),
    { type: 'finish-step' },
  ]
  for (const chunk of chunks) log.append(chunk)
  log.end(closingChunk({ status, errorText: 'The answer ended before it was complete.' }))
  return log
}

/** The chunks that reduce to these parts. They leave the last step open. */
export function chunksOfParts(parts: MessagePart[]): UIMessageChunk[] {
  return [{ type: 'start-step' }, ...parts.flatMap((part, at) => chunksOf(part, String(at)))]
}

function chunksOf(part: MessagePart, id: string): UIMessageChunk[] {
  switch (part.type) {
    case 'text':
    case 'reasoning':
      return [
        { type: `${part.type}-start`, id },
        { type: `${part.type}-delta`, id, delta: part.text },
        { type: `${part.type}-end`, id },
      ]
    case 'tool-invocation': {
      const { toolCallId, toolInvocation } = part
      const { toolName, state, args: input, result = null } = toolInvocation
      const call: UIMessageChunk = { type: 'tool-input-available', toolCallId, toolName, input }
      return state === 'call' ? [call] : [call, { type: 'tool-output-available', toolCallId, output: result }]
    }
    case 'step-start':
      return [{ type: 'finish-step' }, { type: 'start-step' }]
    case 'source': {
      const { sourceId, url, title } = part
      if (url !== undefined) return [{ type: 'source-url', sourceId, url, title }]
      return [{ type: 'source-document', sourceId, title: title ?? '', mediaType: 'application/octet-stream' }]
    }
    case 'file':
      return [part]
    case 'data': {
      const data: UIMessageChunk = { type: `data-${part.name}`, id: part.id, data: part.data }
      if (!isApproval(part) || part.data.state !== 'pending') return [data]
      return [{ type: 'tool-approval-request', approvalId: part.id, toolCallId: part.data.toolCallId }, data]
    }
    default:
      return []
  }
}
