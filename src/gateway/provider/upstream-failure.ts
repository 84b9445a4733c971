import { toLLMError } from '../../models/llm/to-llm-error.js'
import { ChatError, refusal } from '../../schema/errors.js'
import type { ProviderContext } from './context.js'
import { secretsOf } from './secrets.js'

/** What an action threw, fit for its caller: with no key, and never a 401 or 402, which would speak of the caller. */
export function upstreamFailure(ctx: Pick<ProviderContext, 'env' | 'variant'>, thrown: unknown): ChatError {
  const scrubbed = secretsOf(ctx).scrub(thrown)
  if (scrubbed instanceof ChatError && scrubbed.status >= 400) return scrubbed
  const { reason, status = 400, message, retryAfterMs } = toLLMError(scrubbed)
  const isCallers = reason === 'ContextOverflow' || (reason === 'InvalidRequest' && (status === 400 || status === 422))
  return refusal(isCallers ? 'invalid_request' : 'upstream_failed', `"${ctx.variant.id}" failed: ${message}`, {
    reason,
    ...(retryAfterMs !== undefined && { retryAfter: Math.ceil(retryAfterMs / 1000) }),
  })
}
