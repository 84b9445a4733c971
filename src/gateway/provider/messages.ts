import type { UIMessage } from 'ai'
import { normalizeAIUsage } from '../billing/normalize-usage.js'
import type { ProviderContext } from './context.js'

type Call = Pick<ProviderContext, 'variant'>

/** What is known of an answer beside its text. */
export interface AnswerDetails {
  /** In any shape that `normalizeAIUsage` reads. */
  usage?: unknown
  finishReason?: string
  /** Calls for the caller to run. */
  toolCalls?: readonly { toolCallId: string; toolName: string; input: unknown }[]
}

/** An assistant message with this text. Its metadata has the `model`, `usage` and `finish_reason`, where given. */
export function buildAssistantMessage(text: string, ctx?: Call, details: AnswerDetails = {}): UIMessage {
  const calls = (details.toolCalls ?? []).map(({ toolCallId, toolName, input }) => {
    return { type: `tool-${toolName}`, toolCallId, state: 'input-available', input } as const
  })
  const parts = text === '' && calls.length > 0 ? calls : [{ type: 'text', text } as const, ...calls]
  return { id: crypto.randomUUID(), role: 'assistant', parts, metadata: metadataOf(ctx, details) }
}

/** An assistant message with a `file` part for each image. The type defaults to a data URL's own, else `image/png`. */
export function buildImageMessage(
  ctx: Call,
  images: readonly { url: string; media_type?: string; filename?: string }[],
  metadata: Record<string, unknown> = {},
): UIMessage {
  const parts = images.map(({ url, media_type = mediaTypeOf(url) ?? 'image/png', filename }) => {
    return { type: 'file', mediaType: media_type, url, ...(filename && { filename }) } as const
  })
  return { id: crypto.randomUUID(), role: 'assistant', parts, metadata: { ...metadataOf(ctx), ...metadata } }
}

export function metadataOf(ctx?: Call, { usage, finishReason }: AnswerDetails = {}): Record<string, unknown> {
  return {
    ...(ctx && { model: ctx.variant.id }),
    ...(usage !== undefined && { usage: normalizeAIUsage(usage) }),
    ...(finishReason && { finish_reason: finishReason }),
  }
}

/** The type that a data URL states. */
export function mediaTypeOf(url: string): string | undefined {
  return /^data:([^;,]+)/.exec(url)?.[1]
}
