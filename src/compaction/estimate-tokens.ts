import { asSchema, type LanguageModel, type ModelMessage, type ToolSet } from 'ai'

/** Roughly what a picture or a page costs; its bytes say nothing about that. */
export const FILE_TOKENS = 1500
const MESSAGE_TOKENS = 4

/** With no tokenizer: four ASCII characters make a token, two of most alphabets, and one of CJK or half an emoji. */
export function estimateTokens(text: string): number {
  let quarters = 0
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at)
    quarters += unit < 0x80 ? 1 : unit < 0x900 ? 2 : 4
  }
  return Math.ceil(quarters / 4)
}

const estimates = new WeakMap<ModelMessage, number>()

export function estimateMessages(messages: readonly ModelMessage[]): number {
  return messages.reduce((sum, message) => {
    const tokens = estimates.get(message) ?? estimateMessage(message)
    estimates.set(message, tokens)
    return sum + tokens
  }, 0)
}

function estimateMessage({ content }: ModelMessage): number {
  if (typeof content === 'string') return MESSAGE_TOKENS + estimateTokens(content)
  let tokens = MESSAGE_TOKENS
  for (const part of content) {
    if ('text' in part) tokens += estimateTokens(part.text)
    else if (part.type === 'tool-call')
      tokens += MESSAGE_TOKENS + estimateTokens(part.toolName + textOfValue(part.input))
    else if (part.type !== 'tool-result') tokens += part.type === 'file' || part.type === 'image' ? FILE_TOKENS : 0
    else if (part.output.type !== 'content')
      tokens += MESSAGE_TOKENS + estimateTokens(textOfValue('value' in part.output ? part.output.value : ''))
    else for (const item of part.output.value) tokens += item.type === 'text' ? estimateTokens(item.text) : FILE_TOKENS
  }
  return tokens
}

/** What every request costs before its messages: the system prompt, and the tools' descriptions and schemas. */
export async function estimateOverhead(system: string | undefined, tools: ToolSet = {}): Promise<number> {
  const described = Object.entries(tools).map(async ([name, { description = '', inputSchema }]) => {
    return JSON.stringify({ type: 'function', name, description, inputSchema: await asSchema(inputSchema).jsonSchema })
  })
  return estimateTokens((system ?? '') + (await Promise.all(described)).join(''))
}

/** Text as it is, anything else as JSON; empty if JSON cannot hold it. */
export function textOfValue(value: unknown): string {
  try {
    return typeof value === 'string' ? value : (JSON.stringify(value) ?? '')
  } catch {
    return ''
  }
}

/** On the safe side: a larger window that needs a beta flag or a higher price is not assumed. */
const KNOWN_WINDOWS: [RegExp, number][] = [
  [/(^|[/.])claude-/, 200_000],
  [/(^|\/)gpt-5/, 272_000],
  [/(^|\/)gpt-oss-/, 128_000],
]

/** The input tokens that a model takes: its own `limits.context`, or what its name suggests. */
export function contextWindowOf(model: LanguageModel): number | undefined {
  const { limits, modelId }: { limits?: { context?: number }; modelId: string } =
    typeof model === 'string' ? { modelId: model } : model
  return limits?.context ?? KNOWN_WINDOWS.find(([name]) => name.test(modelId))?.[1]
}
