import { type MessagePart, type ToolInvocationPart, textOf } from '../schema/parts.js'
import { type Cursor, HiddenCursor } from './cursor.js'
import type { AiStreamAction } from './decode-chunk.js'
import type { AiStreamExtra } from './decode-extra.js'

/** An answer as it stands while it streams, until its stored row takes over. */
export interface Overlay {
  id: string
  /** The text parts, joined in order. */
  content: string
  parts: MessagePart[]
  status: 'streaming' | 'done' | 'error' | 'aborted'
  error?: string
}

/** By `X-Asst-Id`. Start with `{}`. */
export type Overlays = Record<string, Overlay>

type Step = [Overlay, Cursor]
type Call = { toolCallId: string; toolName: string; input: unknown }
type Delta = { delta: string; partId?: string }

/** The overlays after one action or extra. Pure; what did not change keeps its identity. */
export function reduceOverlays(overlays: Overlays, asstId: string, event: AiStreamAction | AiStreamExtra): Overlays {
  const known = Object.hasOwn(overlays, asstId) ? overlays[asstId] : undefined
  const overlay: Overlay = known ?? { id: asstId, content: '', parts: [], status: 'streaming' }
  const cursor = HiddenCursor.of(overlay) || cursorOfCopy(overlay.parts)
  let [next, nextCursor] = apply(overlay, cursor, event)
  if (next === known && nextCursor === cursor) return overlays
  if (next.status === 'error' || next.status === 'aborted') next = settleCalls(next)
  else if (next === overlay) next = { ...overlay }
  HiddenCursor.attach(next, nextCursor)
  return { ...overlays, [asstId]: next }
}

/** An overlay that was cloned or serialised has lost its cursor; its last part is then the only one that may be open. */
function cursorOfCopy(parts: MessagePart[]): Cursor {
  return { open: [{ at: parts.length - 1 }], start: parts.findLastIndex((part) => part.type === 'step-start') + 1 }
}

function apply(overlay: Overlay, cursor: Cursor, event: AiStreamAction | AiStreamExtra): Step {
  const { parts, status } = overlay
  // Ids are reused in later steps, so text after a tool call or its result is always a new part.
  const closed = (): Cursor => ({ ...cursor, open: [] })
  switch (event.type) {
    case 'append-text':
      return appendDelta(overlay, cursor, 'text', event)
    case 'reasoning-delta':
      return appendDelta(overlay, cursor, 'reasoning', event)
    case 'upsert-tool-call':
      return [putCall(overlay, event), closed()]
    case 'fail-tool-input':
      return [putResult(putCall(overlay, event), event.toolCallId, failure(event.errorText)), closed()]
    case 'finalize-tool-call':
    case 'fail-tool-output': {
      const next = putResult(overlay, event.toolCallId, 'result' in event ? event.result : failure(event.errorText))
      return [next, next === overlay ? cursor : closed()]
    }
    case 'stream-error':
      return [status === 'error' ? overlay : { ...overlay, status: 'error', error: event.errorText }, cursor]
    case 'abort':
      return [status === 'streaming' ? { ...overlay, status: 'aborted' } : overlay, cursor]
    case 'finish':
      return [status === 'streaming' ? { ...overlay, status: 'done' } : overlay, cursor]
    case 'start-step': {
      if (parts.length === cursor.start) return [overlay, cursor]
      return [withPart(overlay, -1, { type: 'step-start' }), { open: [], start: parts.length + 1 }]
    }
    case 'reset-step': {
      if (parts.length === cursor.start) return [overlay, cursor]
      const kept = parts.slice(0, cursor.start)
      return [{ ...overlay, parts: kept, content: textOf(kept) }, closed()]
    }
    case 'source':
    case 'file':
      return [withPart(overlay, -1, event), cursor]
    case 'data': {
      const { transient, ...data } = event
      const same = (part: MessagePart): boolean =>
        part.type === 'data' && part.name === data.name && part.id === data.id
      return [transient ? overlay : withPart(overlay, data.id ? parts.findIndex(same) : -1, data), cursor]
    }
    default:
      return [overlay, cursor]
  }
}

function appendDelta(
  overlay: Overlay,
  cursor: Cursor,
  type: 'text' | 'reasoning',
  { delta, partId = '' }: Delta,
): Step {
  if (!delta) return [overlay, cursor]
  const { parts } = overlay
  const at =
    cursor.open.findLast((open) => (open.partId ?? partId) === partId && parts[open.at]?.type === type)?.at ?? -1
  const part = parts[at]
  const continues = part?.type === type
  const next = withPart(overlay, at, { type, text: continues ? part.text + delta : delta })
  if (type === 'text') next.content = continues && at < parts.length - 1 ? textOf(next.parts) : overlay.content + delta
  if (continues) return [next, cursor]
  const named = cursor.open.filter((open) => open.partId !== undefined)
  return [next, { ...cursor, open: [...named, { at: parts.length, partId }] }]
}

/** Replaces the part at an index, or adds it for -1. */
function withPart(overlay: Overlay, at: number, part: MessagePart): Overlay {
  const parts = overlay.parts.slice()
  parts[at < 0 ? parts.length : at] = part
  return { ...overlay, parts }
}

function findCall(overlay: Overlay, toolCallId: string): number {
  return overlay.parts.findLastIndex((part) => part.type === 'tool-invocation' && part.toolCallId === toolCallId)
}

function putCall(overlay: Overlay, { toolCallId, toolName, input }: Call): Overlay {
  const at = findCall(overlay, toolCallId)
  const earlier = overlay.parts[at] as ToolInvocationPart | undefined
  return withPart(overlay, isRunning(earlier) ? at : -1, {
    type: 'tool-invocation',
    toolCallId,
    toolInvocation: { toolName, state: 'call', args: input },
  })
}

function putResult(overlay: Overlay, toolCallId: string, result: unknown): Overlay {
  const at = findCall(overlay, toolCallId)
  return at < 0 ? overlay : withPart(overlay, at, answered(overlay.parts[at] as ToolInvocationPart, result))
}

function settleCalls(overlay: Overlay): Overlay {
  const result = failure('The answer ended before this call finished.')
  const parts = overlay.parts.map((part) => (isRunning(part) ? answered(part, result) : part))
  return overlay.parts.some(isRunning) ? { ...overlay, parts } : { ...overlay }
}

function isRunning(part: MessagePart | undefined): part is ToolInvocationPart {
  return part?.type === 'tool-invocation' && part.toolInvocation.state === 'call'
}

function answered(call: ToolInvocationPart, result: unknown): ToolInvocationPart {
  return { ...call, toolInvocation: { ...call.toolInvocation, state: 'result', result } }
}

function failure(error: string): unknown {
  return { success: false, error }
}
