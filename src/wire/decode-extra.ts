import { type AiStreamChunk, isText, optional } from './parse-sse-line.js'

/** All else that a stream says. Releases add types: skip those you don't know. */
export type AiStreamExtra =
  | { type: 'start'; messageId?: string; metadata?: unknown }
  /** Our server's `metadata` is `{usage}`. */
  | { type: 'finish'; finishReason?: string; metadata?: unknown }
  | { type: 'message-metadata'; metadata?: unknown }
  | { type: 'start-step' | 'finish-step' | 'reset-step' }
  | { type: 'text-end' | 'reasoning-end'; partId?: string }
  | { type: 'reasoning-delta'; delta: string; partId?: string }
  | { type: 'tool-input-start'; toolCallId: string; toolName: string }
  | { type: 'tool-input-delta'; toolCallId: string; delta: string }
  | { type: 'tool-approval-request'; toolCallId: string; approvalId: string }
  | { type: 'tool-approval-response'; approvalId: string; approved: boolean }
  | { type: 'source'; sourceId: string; url?: string; title?: string }
  | { type: 'file'; url: string; mediaType: string }
  /** A `data-<name>` chunk. A transient one leaves no part behind. */
  | { type: 'data'; name: string; id?: string; data: unknown; transient: boolean }

/** The extra that a chunk stands for, or null if it is an action, unknown or malformed. Never throws. */
export function decodeAiStreamExtra(chunk: AiStreamChunk | null | undefined): AiStreamExtra | null {
  if (!chunk) return null
  const { type, id, delta, toolCallId, toolName, inputTextDelta, approvalId, sourceId, url, mediaType } = chunk
  const metadata = chunk.messageMetadata === undefined ? {} : { metadata: chunk.messageMetadata }
  switch (type) {
    case 'start':
      return { type, ...optional('messageId', chunk.messageId), ...metadata }
    case 'finish':
      return { type, ...optional('finishReason', chunk.finishReason), ...metadata }
    case 'message-metadata':
      return { type, ...metadata }
    case 'start-step':
    case 'finish-step':
    case 'reset-step':
      return { type }
    case 'text-end':
    case 'reasoning-end':
      return { type, ...optional('partId', id) }
    case 'reasoning-delta':
      return delta && isText(delta) ? { type, delta, ...optional('partId', id) } : null
    case 'tool-input-start':
      return isText(toolCallId) && isText(toolName) ? { type, toolCallId, toolName } : null
    case 'tool-input-delta':
      return isText(toolCallId) && isText(inputTextDelta) ? { type, toolCallId, delta: inputTextDelta } : null
    case 'tool-approval-request':
      return isText(toolCallId) && isText(approvalId) ? { type, toolCallId, approvalId } : null
    case 'tool-approval-response':
      return isText(approvalId) ? { type, approvalId, approved: chunk.approved === true } : null
    case 'source-url':
    case 'source-document':
      return isText(sourceId)
        ? { type: 'source', sourceId, ...optional('url', url), ...optional('title', chunk.title) }
        : null
    case 'file':
      return isText(url) && isText(mediaType) ? { type, url, mediaType } : null
    default:
      return isText(type) && type.startsWith('data-')
        ? { type: 'data', name: type.slice(5), ...optional('id', id), data: chunk.data, transient: !!chunk.transient }
        : null
  }
}
