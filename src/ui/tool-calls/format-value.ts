/** An argument or a result of a tool, to read: text as it is, anything else as JSON. */
export function formatValue(value: unknown): string {
  return typeof value === 'string' && value !== '' ? value : JSON.stringify(value ?? null, null, 2)
}
