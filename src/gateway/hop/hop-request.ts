import type { LanguageModelV3CallOptions } from '@ai-sdk/provider'
import { z } from 'zod'

const Fields = z.record(z.string(), z.unknown())
const providerOptions = z.record(z.string(), Fields).optional()
const call = { toolCallId: z.string(), toolName: z.string() }
const Link = z.object({ url: z.string().refine(URL.canParse, 'expected a URL') }).transform(({ url }) => new URL(url))

const Output = z.discriminatedUnion('type', [
  z.looseObject({ type: z.enum(['text', 'error-text']), value: z.string() }),
  z.looseObject({ type: z.enum(['json', 'error-json', 'execution-denied']) }),
  z.looseObject({
    type: z.literal('content'),
    value: z.array(
      z
        .looseObject({ type: z.string() })
        .refine(({ type, text }) => type !== 'text' || typeof text === 'string', 'expected a text'),
    ),
  }),
])

// Parts are loose, so that a field which a newer SDK adds still reaches the adapter.
const Text = z.looseObject({ type: z.literal('text'), text: z.string(), providerOptions })
const Reasoning = Text.extend({ type: z.literal('reasoning') })
const File = z.looseObject({
  type: z.literal('file'),
  mediaType: z.string(),
  data: z.union([z.string(), Link]),
  providerOptions,
})
const ToolCall = z.looseObject({ type: z.literal('tool-call'), ...call, providerOptions })
const ToolResult = z.looseObject({ type: z.literal('tool-result'), ...call, output: Output, providerOptions })
const Approval = z.looseObject({
  type: z.literal('tool-approval-response'),
  approvalId: z.string(),
  approved: z.boolean(),
  providerOptions,
})

const Message = z.discriminatedUnion('role', [
  z.object({ role: z.literal('system'), content: z.string(), providerOptions }),
  z.object({ role: z.literal('user'), content: z.array(z.discriminatedUnion('type', [Text, File])), providerOptions }),
  z.object({
    role: z.literal('assistant'),
    content: z.array(z.discriminatedUnion('type', [Text, File, Reasoning, ToolCall, ToolResult])),
    providerOptions,
  }),
  z.object({
    role: z.literal('tool'),
    content: z.array(z.discriminatedUnion('type', [ToolResult, Approval])),
    providerOptions,
  }),
])

const Tool = z.discriminatedUnion('type', [
  z.looseObject({ type: z.literal('function'), name: z.string(), inputSchema: Fields, providerOptions }),
  z.looseObject({ type: z.literal('provider'), name: z.string(), id: z.string(), args: Fields }),
])

/** Whatever is not listed is dropped, `headers` above all. */
const CallOptions = z.object({
  prompt: z.array(Message).min(1),
  maxOutputTokens: z.int().positive().optional(),
  temperature: z.number().optional(),
  topP: z.number().optional(),
  topK: z.number().optional(),
  presencePenalty: z.number().optional(),
  frequencyPenalty: z.number().optional(),
  seed: z.number().optional(),
  stopSequences: z.array(z.string()).optional(),
  responseFormat: z.looseObject({ type: z.enum(['text', 'json']), schema: Fields.optional() }).optional(),
  tools: z.array(Tool).optional(),
  toolChoice: z
    .discriminatedUnion('type', [
      z.object({ type: z.enum(['auto', 'none', 'required']) }),
      z.object({ type: z.literal('tool'), toolName: z.string() }),
    ])
    .optional(),
  includeRawChunks: z.boolean().optional(),
  providerOptions,
})

/** The body of the route, and so the `input` of its context: the AI SDK's call options beside the model's id. */
export type HopRequest = LanguageModelV3CallOptions & { model: string; stream: boolean }

export const HopRequest = CallOptions.extend({
  model: z.string(),
  stream: z.boolean().default(false),
}) as z.ZodType as z.ZodType<HopRequest>
