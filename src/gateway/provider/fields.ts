export type Fields = Record<string, unknown>

/** The value if it is an object, else an empty one: for JSON whose shape is the upstream's to check. */
export function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? (value as Fields) : {}
}

/** The items of a list as objects. Anything but a list has none. */
export function listOf(value: unknown): Fields[] {
  return Array.isArray(value) ? value.map(fieldsOf) : []
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined
}

/** The parts of a message in the AI SDK's shape or in OpenAI's. */
export function partsOf({ parts, content }: Fields): Fields[] {
  if (Array.isArray(parts)) return listOf(parts)
  return typeof content === 'string' ? [{ type: 'text', text: content }] : listOf(content)
}
