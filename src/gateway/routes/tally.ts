import { estimateUsage } from '../billing/estimate-usage.js'
import { normalizeAIUsage } from '../billing/normalize-usage.js'
import type { ProviderContext } from '../provider/context.js'
import { type Fields, fieldsOf, listOf, textOf } from '../provider/fields.js'
import { buildAssistantMessage } from '../provider/messages.js'
import { usageIn } from '../provider/openai-compatible.js'

/** Follows an answer on the side, for its bill. */
export interface Tally {
  take(chunk: Fields): void
  /** Whether the answer holds an error. */
  readonly failed: boolean
  /** Whether it has neither output nor usage. */
  readonly isEmpty: boolean
  /** The output for `bill`. Where the upstream has told no usage, it has an estimate. */
  report(): { output: unknown; estimated: boolean }
}

export function hasTokens(usage: unknown): boolean {
  const { input_tokens, cached_tokens, output_tokens } = normalizeAIUsage(usage)
  return input_tokens + cached_tokens + output_tokens > 0
}

/** Of a UI message stream. `bill` gets an assistant message. */
export class MessageTally implements Tally {
  failed = false
  #text = ''
  /** Reasoning and tool input, which cost as text does. */
  #other = ''
  #hasFiles = false
  #metadata: Fields = {}
  readonly #streamedCalls = new Set<unknown>()

  constructor(private readonly ctx: ProviderContext) {}

  get isEmpty(): boolean {
    return this.#text + this.#other === '' && !this.#hasFiles && !hasTokens(this.#metadata.usage)
  }

  take(chunk: Fields): void {
    if (chunk.messageMetadata) this.#metadata = { ...this.#metadata, ...fieldsOf(chunk.messageMetadata) }
    if (chunk.type === 'error') this.failed = true
    else if (chunk.type === 'file') this.#hasFiles = true
    else if (chunk.type === 'text-delta') this.#text += textOf(chunk.delta) ?? ''
    else if (chunk.type === 'reasoning-delta') this.#other += textOf(chunk.delta) ?? ''
    else if (chunk.type === 'tool-input-delta') {
      this.#streamedCalls.add(chunk.toolCallId)
      this.#other += textOf(chunk.inputTextDelta) ?? ''
    } else if (chunk.type === 'tool-input-available' && !this.#streamedCalls.has(chunk.toolCallId)) {
      this.#other += JSON.stringify(chunk.input ?? {})
    }
  }

  report(): ReturnType<Tally['report']> {
    const estimated = !hasTokens(this.#metadata.usage)
    const usage = estimated ? estimateUsage(this.ctx.input, this.#text + this.#other) : this.#metadata.usage
    const message = buildAssistantMessage(this.#text, this.ctx, { usage })
    return { output: { ...message, metadata: { ...this.#metadata, ...fieldsOf(message.metadata) } }, estimated }
  }
}

/** Of a chat completion, whole or in chunks. `bill` gets the completion or its last chunk, with the `usage`. */
export class CompletionTally implements Tally {
  failed = false
  #written = ''
  #usage: Fields | undefined
  #last: Fields = {}

  constructor(private readonly ctx: ProviderContext) {}

  get isEmpty(): boolean {
    return this.#written === '' && !hasTokens(this.#usage)
  }

  take(chunk: Fields): void {
    if (chunk.error) this.failed = true
    if (chunk.choices) this.#last = chunk
    this.#usage = usageIn(chunk) ?? this.#usage
    for (const choice of listOf(chunk.choices)) this.#written += writtenIn(choice.delta ?? choice.message)
  }

  report(): ReturnType<Tally['report']> {
    if (hasTokens(this.#usage)) return { output: { ...this.#last, usage: this.#usage }, estimated: false }
    const { input_tokens, output_tokens } = estimateUsage(this.ctx.input, this.#written)
    const total_tokens = input_tokens + output_tokens
    const usage = { prompt_tokens: input_tokens, completion_tokens: output_tokens, total_tokens }
    return { output: { ...this.#last, usage }, estimated: true }
  }
}

const WRITTEN = 'content text refusal reasoning reasoning_content thinking tool_calls function name arguments'.split(
  ' ',
)

/** What the model wrote in a message or a delta, in the fields of any vendor. */
function writtenIn(value: unknown): string {
  if (typeof value === 'string') return value
  if (typeof value !== 'object' || value === null) return ''
  return (Array.isArray(value) ? value : WRITTEN.map((name) => fieldsOf(value)[name])).map(writtenIn).join('')
}
