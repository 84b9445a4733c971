/** What ends a formula, by what starts it. A single dollar sign is neither: it is far more often a price. */
export const CLOSERS: Readonly<Record<string, string>> = { '\\(': '\\)', '\\[': '\\]', $$: '$$' }

export const DELIMITER_LENGTH = 2

/** Of one formula, with its delimiters. */
export const MAX_LENGTH = 5000

/** What is between a formula's delimiters. Undefined if it was never closed. */
export function texOf(source: string): string | undefined {
  const closer = CLOSERS[source.slice(0, DELIMITER_LENGTH)]
  const rest = source.slice(DELIMITER_LENGTH)
  return closer && rest.endsWith(closer) ? rest.slice(0, -DELIMITER_LENGTH) : undefined
}
