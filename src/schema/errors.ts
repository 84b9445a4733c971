/** The codes that the server answers with, and the status of each. */
const ERROR_STATUS = {
  invalid_json: 400,
  invalid_request: 400,
  unknown_model: 400,
  unauthorized: 401,
  insufficient_balance: 402,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  turn_in_progress: 409,
  turn_log_expired: 410,
  file_missing: 410,
  content_too_long: 413,
  body_too_large: 413,
  file_too_large: 413,
  storage_full: 413,
  unsupported_file: 415,
  unsupported_model: 422,
  unsupported_capability: 422,
  rate_limited: 429,
  too_many_turns: 429,
  internal: 500,
  upstream_failed: 502,
  unavailable: 503,
} as const

export type ErrorCode = keyof typeof ERROR_STATUS

/** A refusal by the server, or a client's failure to get an answer from it (`status` 0). */
export class ChatError extends Error {
  override readonly name = 'ChatError'
  declare readonly code: string
  declare readonly status: number
  /** Further fields of the error's body, such as `asstId` or `retryAfter`. */
  declare readonly details: Record<string, unknown>

  constructor(message: string, code: string, status = 0, details: Record<string, unknown> = {}) {
    super(message)
    this.code = code
    this.status = status
    this.details = details
  }
}

export function refusal(code: ErrorCode, message: string, details?: Record<string, unknown>): ChatError {
  return new ChatError(message, code, ERROR_STATUS[code], details)
}

export function messageOf(error: unknown): string {
  return String(typeof error === 'object' && error !== null && 'message' in error ? error.message : error)
}
