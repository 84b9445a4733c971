import { fieldsOf } from './fields.js'

/** Not `instanceof`: `@hono/node-server` replaces the global class, and `fetch` goes on using the original. */
export function isResponse(value: unknown): value is Response {
  const { status, headers } = fieldsOf(value)
  return typeof status === 'number' && typeof fieldsOf(headers).get === 'function'
}
