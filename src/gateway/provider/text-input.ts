import type { UIMessage } from 'ai'
import { type Fields, listOf, partsOf, textOf } from './fields.js'

/** A function that the model may ask the caller to run, in OpenAI's shape or without its wrapper. */
export type ToolDefinition = FunctionDefinition | { type: 'function'; function: FunctionDefinition }

interface FunctionDefinition {
  name: string
  description?: string
  /** A JSON Schema. */
  parameters?: Record<string, unknown>
}

/** The body of `text`, `stream` and `video`. Further fields reach the provider as they are. */
export interface TextInput {
  /** @default the default model */
  model?: string
  /** It follows `messages`, as the user's last. */
  prompt?: string
  messages?: (Omit<UIMessage, 'id'> & { id?: string })[]
  tools?: ToolDefinition[]
  [field: string]: unknown
}

/** The text of the messages and the prompt. Where there are several, each starts with its role. */
export function flattenInput({ messages, prompt }: Fields): string {
  const turns = [...listOf(messages), { role: 'user', content: prompt }].flatMap((message) => {
    const texts = partsOf(message).filter(({ type }) => type === 'text' || type === 'input_text')
    const text = texts.map((part) => textOf(part.text) ?? '').join('\n')
    return text === '' ? [] : [{ role: message.role, text }]
  })
  return turns.map(({ role, text }) => (turns.length > 1 ? `${role}: ${text}` : text)).join('\n\n')
}
