import { isToolFailure } from '../../schema/parts.js'
import type { MockCall, MockEvent } from '../model/script.js'

const DENIED = /\buser (?:denied|did not approve)\b/i

interface Step {
  /** How many calls come before this one in the answer. */
  after?: number
  tool: string
  input?: unknown
  /** What to say if the user does not approve the call. */
  ifDenied?: string
}

/**
 * One step of an answer that spans model calls. It calls the tool if that has no result yet, tells of a failure, and
 * otherwise goes on with the result's `data`.
 */
export function callTool<Data>(
  { results, tools }: MockCall,
  { after = 0, tool, input, ifDenied = 'All right, I left that alone.' }: Step,
  next: (data: Data) => MockEvent[],
): MockEvent[] {
  if (!tools.includes(tool)) return [`I can't do that here: I wasn't given the \`${tool}\` tool.`]
  if (results.length <= after) return [{ tool, input }]
  const result = results[after]?.result
  if (isToolFailure(result) && DENIED.test(String(result.error))) return [ifDenied]
  if (isToolFailure(result)) return [`That didn't work. ${asPlainText(String(result.error))}`]
  const hasData = typeof result === 'object' && result !== null && 'data' in result
  return hasData ? next(result.data as Data) : [`I can no longer see the result of \`${tool}\`. Please ask again.`]
}

/** Markdown that shows `text` as it is, on one line. An escaped bracket would start a formula. */
export function asPlainText(text: string): string {
  return text
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_<>~|#&$]/g, '\\$&')
    .replaceAll('[', '&#91;')
}
