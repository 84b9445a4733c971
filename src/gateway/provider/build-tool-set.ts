import { jsonSchema, type ToolSet } from 'ai'
import { z } from 'zod'
import { checkShape } from '../../http/read-input.js'
import { refusal } from '../../schema/errors.js'
import { fieldsOf } from './fields.js'

const schema = z.record(z.string(), z.unknown()).optional()
const definition = z.object({
  name: z.string().regex(/^[\w-]{1,64}$/, 'expected 1 to 64 letters, digits, "_" or "-"'),
  description: z.string().optional(),
  parameters: schema,
  inputSchema: schema,
  input_schema: schema,
})
const request = z.object({ tools: z.array(z.preprocess((tool) => fieldsOf(tool).function ?? tool, definition)) })

/** A request's `tools` for `generateText` and `streamText`, if it has any. None has `execute`: the caller runs them. */
export function buildToolSet(tools: unknown): ToolSet | undefined {
  const set = new Map<string, ToolSet[string]>()
  for (const { name, description, ...given } of checkShape(request, { tools: tools ?? [] }).tools) {
    if (set.has(name)) throw refusal('invalid_request', `"tools": the name "${name}" is used twice.`)
    const parameters = given.parameters ?? given.inputSchema ?? given.input_schema
    set.set(name, { description, inputSchema: jsonSchema(parameters ?? { type: 'object', properties: {} }) })
  }
  return set.size > 0 ? Object.fromEntries(set) : undefined
}
