import type { ZodType } from 'zod'
import { type ErrorCode, refusal } from '../schema/errors.js'

/** Deeper JSON would overflow the stack when it is stored. */
const MAX_DEPTH = 100

/** The request's JSON body in the given shape. No body counts as `{}`. */
export async function readBody<T>(request: Request, shape: ZodType<T>, maxBytes: number): Promise<T> {
  const text = await readText(request, maxBytes)
  return checkShape(shape, text.trim() === '' ? {} : parseJson(text, 'The body'))
}

export function checkShape<T>(shape: ZodType<T>, value: unknown): T {
  const result = shape.safeParse(value)
  if (result.success) return result.data
  const problems = result.error.issues.slice(0, 5).map(({ path, message }) => {
    return `${path.length > 0 ? `"${path.join('.').slice(0, 80)}"` : 'The body'}: ${message.replace(/^Invalid input: /, '')}.`
  })
  throw refusal('invalid_request', problems.join(' '))
}

export function parseJson(text: string, what: string): unknown {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    throw refusal('invalid_json', `${what} is not valid JSON.`)
  }
  if (isDeeperThan(value, MAX_DEPTH)) throw refusal('invalid_json', `${what} is nested more than ${MAX_DEPTH} deep.`)
  return value
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return depth === 0 || Object.values(value).some((child) => isDeeperThan(child, depth - 1))
}

async function readText(request: Request, maxBytes: number): Promise<string> {
  const bytes = await readBytes(request, maxBytes, 'invalid_json')
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    throw refusal('invalid_json', 'The body is not UTF-8.')
  }
}

/** The request's body. Reading stops at the limit, whether or not the length was declared. */
export async function readBytes(
  { body, headers }: Request,
  maxBytes: number,
  codeIfCut: ErrorCode = 'invalid_request',
): Promise<Uint8Array> {
  const tooLarge = refusal.bind(null, 'body_too_large', `The body is over ${maxBytes} bytes.`)
  if (Number(headers.get('content-length')) > maxBytes) throw tooLarge()
  const reader = body?.getReader()
  const chunks: Uint8Array[] = []
  let length = 0
  while (reader) {
    const { done, value } = await reader.read().catch(() => {
      throw refusal(codeIfCut, 'The body was cut off.')
    })
    if (done) break
    length += value.length
    if (length > maxBytes) throw tooLarge()
    chunks.push(value)
  }
  if (length === 0 && Number(headers.get('content-length')) > 0) {
    throw refusal(
      codeIfCut,
      'The body was read before it reached turnwire. Mount it before any body parser, such as express.json().',
    )
  }
  const bytes = new Uint8Array(length)
  for (const chunk of chunks.reverse()) {
    length -= chunk.length
    bytes.set(chunk, length)
  }
  return bytes
}
