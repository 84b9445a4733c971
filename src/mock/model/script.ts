import type { LanguageModelV3CallOptions, LanguageModelV3ToolResultOutput } from '@ai-sdk/provider'

/** One thing that a mock model does. */
export type MockEvent =
  /** Text, in chunks. */
  | string
  | { reasoning: string }
  | { tool: string; input?: unknown; toolCallId?: string }
  /** Cites a page, or without a `url` a document. */
  | { source: { url: string; title?: string } | { title: string } }
  /** Adds a file that the model made. `data` is its bytes, or those in base64. */
  | { file: { mediaType: string; data: Uint8Array | string } }
  /** Fails here; what came before has been sent. */
  | { error: string | Error }
  /** Sends nothing for so many milliseconds (`Infinity`: until the call is aborted), or until the promise settles. */
  | { stall: number | PromiseLike<unknown> }
  /** Changes the pace for the rest of the reply. */
  | { pace: MockPace }
  /** Ends here for this reason. `'cut'` ends as a provider's body does when it breaks off. */
  | { finish: 'length' | 'content-filter' | 'cut' }

/** What one model call gives. A turn makes another call after each reply that has tool calls. */
export type MockReply = string | MockEvent[]

export interface MockPace {
  /** Characters in a chunk. @default 6 */
  chunkSize?: number
  /** The wait before each chunk. @default 0 with `replies`, else 12 */
  delayMs?: number
}

/** What the model was asked. */
export interface MockCall {
  /** The latest user message. */
  text: string
  /** The results of the tools called since that message, in order. A failed call's is `{success: false, error}`. */
  results: { toolName: string; result: unknown }[]
  /** The names of the tools on offer. */
  tools: string[]
  /** All that the AI SDK passed: the whole prompt, the abort signal, the settings. */
  options: LanguageModelV3CallOptions
}

export interface MockScript {
  /** One per call, with the last repeating; or a function of the call. Without them the model answers from the prompt. */
  replies?: MockReply[] | ((call: MockCall) => MockReply | Promise<MockReply>)
  pace?: MockPace
  /** In tokens. The model states it as its `limits.context`, and refuses a longer prompt. */
  contextWindow?: number
  /** In US dollars per million tokens. The model states it, for the meter. */
  price?: { input: number; output: number }
}

export function describeCall(options: LanguageModelV3CallOptions): MockCall {
  const { prompt, tools = [] } = options
  const at = prompt.findLastIndex((message) => message.role === 'user')
  const question = prompt[at]
  const text =
    question?.role === 'user' ? question.content.map((part) => ('text' in part ? part.text : '')).join('') : ''
  const parts = prompt.slice(at + 1).flatMap((message) => (message.role === 'tool' ? message.content : []))
  const results = parts.flatMap((part) => {
    if (part.type !== 'tool-result') return []
    return { toolName: part.toolName, result: resultOf(part.output) }
  })
  return { text, results, tools: tools.map((tool) => tool.name), options }
}

function resultOf(output: LanguageModelV3ToolResultOutput): unknown {
  if (output.type === 'execution-denied')
    return { success: false, error: output.reason ?? 'The user denied this call.' }
  return output.type === 'error-text' ? { success: false, error: output.value } : output.value
}
