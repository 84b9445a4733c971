import type { JSONValue, ToolResultPart } from 'ai'
import { isToolFailure, type ToolFailure } from '../schema/parts.js'
import { withBase64, withUrl } from './output-files.js'

export type ToolOutput = ToolResultPart['output']

/** The value inside an AI SDK tool output; for an error or a denial, `{success: false, error}`. Anything else is given back. */
export function unwrapToolOutput(output: unknown): unknown {
  if (typeof output !== 'object' || output === null || !('type' in output)) return output
  const failure = (error: unknown): ToolFailure => ({
    success: false,
    error: typeof error === 'string' ? error : JSON.stringify(error),
  })
  if (output.type === 'execution-denied')
    return failure(('reason' in output && output.reason) || 'The call was denied.')
  if (!('value' in output)) return output
  return output.type === 'error-text' || output.type === 'error-json' ? failure(output.value ?? null) : output.value
}

/** How a result goes to a model unless something else was noted. */
export function outputTypeOf(result: unknown): ToolOutput['type'] {
  if (isToolFailure(result))
    return typeof result.error === 'string' && Object.keys(result).length === 2 ? 'error-text' : 'json'
  return typeof result === 'string' ? 'text' : 'json'
}

/** The inverse of `unwrapToolOutput`. */
export function wrapToolOutput(result: unknown, type: ToolOutput['type'] = outputTypeOf(result)): ToolOutput {
  if (isToolFailure(result)) {
    if (type === 'error-text') return { type, value: result.error }
    if (type === 'error-json') return { type, value: parsedOrSame(result.error) }
    if (type === 'execution-denied') return { type, reason: result.error }
  }
  if (type === 'text' && typeof result === 'string') return { type, value: result }
  if (type === 'content' && Array.isArray(result)) return { type, value: result.map(withUrl) }
  return { type: 'json', value: (result ?? null) as JSONValue }
}

function parsedOrSame(text: string): JSONValue {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

/** The output itself, or an error if JSON cannot hold it: a cycle or a BigInt would fail the request and the commit. */
export function writableOutput(given: ToolOutput): ToolOutput {
  try {
    const output = given.type === 'content' ? { ...given, value: given.value.map(withBase64) } : given
    JSON.stringify(output)
    return output
  } catch {
    return { type: 'error-text', value: 'The result cannot be written as JSON.' }
  }
}
