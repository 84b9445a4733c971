import { type AiStreamChunk, isText, stringOf } from './parse-sse-line.js'

/** What a stream does to an answer. These seven are all there will ever be, so a `switch` can be exhaustive. */
export type AiStreamAction =
  | { type: 'append-text'; delta: string; partId?: string }
  | { type: 'upsert-tool-call'; toolCallId: string; toolName: string; input: unknown }
  | { type: 'finalize-tool-call'; toolCallId: string; result: unknown }
  | { type: 'fail-tool-input'; toolCallId: string; toolName: string; input: unknown; errorText: string }
  | { type: 'fail-tool-output'; toolCallId: string; errorText: string }
  | { type: 'stream-error'; errorText: string }
  | { type: 'abort' }

/** The action that a chunk stands for, or null if it is of another type or lacks what its type needs. Never throws. */
export function decodeAiStreamChunk(chunk: AiStreamChunk | null | undefined): AiStreamAction | null {
  if (!chunk) return null
  const { delta, id } = chunk
  switch (chunk.type) {
    case 'text-delta':
      if (!isText(delta) || !delta) return null
      return isText(id) ? { type: 'append-text', delta, partId: id } : { type: 'append-text', delta }
    case 'error':
      return { type: 'stream-error', errorText: stringOf(chunk.errorText) ?? 'The answer failed.' }
    case 'abort':
      return { type: 'abort' }
    default:
      return decodeTool(chunk)
  }
}

function decodeTool(chunk: AiStreamChunk): AiStreamAction | null {
  const { toolCallId, toolName, input } = chunk
  if (!isText(toolCallId)) return null
  const errorText = stringOf(chunk.errorText) ?? 'The tool failed.'
  switch (chunk.type) {
    case 'tool-input-available':
      return isText(toolName) ? { type: 'upsert-tool-call', toolCallId, toolName, input } : null
    case 'tool-input-error':
      return isText(toolName) ? { type: 'fail-tool-input', toolCallId, toolName, input, errorText } : null
    case 'tool-output-available':
      return { type: 'finalize-tool-call', toolCallId, result: chunk.output ?? null }
    case 'tool-output-error':
      return { type: 'fail-tool-output', toolCallId, errorText }
    case 'tool-output-denied':
      return { type: 'fail-tool-output', toolCallId, errorText: 'The call was denied.' }
    default:
      return null
  }
}
