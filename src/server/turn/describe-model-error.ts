import type { LLMError } from '../../models/llm-error.js'
import { GatewayRefusal } from '../gateway-client/gateway-refusal.js'

export const TOO_LONG =
  'This is more than the model can read at once. Shorten the message, pick a larger model, or start a new chat.'

/** What went wrong and what to do about it, for the user. */
export function describeModelError(error: LLMError): string {
  const { reason, message, status, retryAfterMs } = error
  if (error instanceof GatewayRefusal && reason !== 'ContextOverflow') return message
  const said = /[.!?]$/.test(message) ? message : `${message}.`
  switch (reason) {
    case 'Authentication':
      return status === undefined
        ? "This server has no working API key for the model's provider. Tell whoever runs it."
        : "The model's provider refused this server's API key. Tell whoever runs it."
    case 'RateLimit':
      return `The model's provider is limiting requests. Try again ${when(retryAfterMs)}.`
    case 'QuotaExceeded':
      return "This server has used up its quota with the model's provider. Pick another model, or tell whoever runs it."
    case 'ContextOverflow':
      return TOO_LONG
    case 'ProviderInternal':
      return `The model's provider is having trouble${status && status >= 500 ? ` (${status})` : ''}. Try again ${when(retryAfterMs)}.`
    case 'Transport':
      return 'The connection to the model broke off before the answer was complete. Try again.'
    case 'Timeout':
      return 'The model stopped responding. Try again, or pick another model.'
    case 'InvalidRequest':
      return `The model's provider refused the request: ${said} Change the message, or pick another model.`
    case 'InvalidProviderOutput':
      return "The model's answer broke off or could not be read. Try again, or pick another model."
    case 'Unknown':
      return `The model failed: ${said} Try again, or pick another model.`
  }
}

function when(retryAfterMs = 0): string {
  const seconds = Math.ceil(retryAfterMs / 1000)
  if (seconds < 2) return 'in a moment'
  return seconds < 120 ? `in ${seconds} seconds` : `in ${Math.ceil(seconds / 60)} minutes`
}
