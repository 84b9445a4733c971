import { safeMessageOf } from '../models/llm/redact.js'
import { ChatError, refusal } from '../schema/errors.js'
import type { Logger } from './logger.js'

/** A refusal as its `{error, code}`. Anything else is logged, and the client learns only that it happened. */
export function errorResponse(thrown: unknown, logger: Logger): Response {
  const isRefusal = thrown instanceof ChatError && thrown.status >= 400
  if (!isRefusal) logger.error('turnwire: a request failed', { cause: safeMessageOf(thrown) })
  const { message, code, status, details } = isRefusal
    ? thrown
    : refusal('internal', 'The server failed. Its log has the cause.')
  const headers = new Headers({ 'Cache-Control': 'no-store' })
  if (details.retryAfter !== undefined) headers.set('Retry-After', String(details.retryAfter))
  if (status === 401) headers.set('WWW-Authenticate', 'Bearer')
  return Response.json({ error: message, code, ...details }, { status, headers })
}
