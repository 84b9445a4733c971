import { safeMessageOf } from '../../models/llm/redact.js'
import { toLLMError } from '../../models/llm/to-llm-error.js'
import { LLMError } from '../../models/llm-error.js'

export type Payer = 'caller' | 'owner'

/** The gateway itself said no, not the provider behind it. The message is fit for the chat's user as it is. */
export class GatewayRefusal extends LLMError {}

const NO_CREDIT: Record<Payer, string> = {
  caller: 'Your credit is used up. Add credit to go on.',
  owner: "This app's credit is used up. Tell whoever runs it.",
}

const NOT_SIGNED_IN: Record<Payer, string> = {
  caller: 'Your sign-in has expired, or the gateway does not accept it. Try again, or sign in again.',
  owner: "The gateway refused this server's APP_OWNER_JWT. Tell whoever runs it.",
}

/** Why the gateway, or a proxy before it, answered with a failing status. */
export async function refusalOf(response: Response, payer: Payer): Promise<LLMError> {
  const { status } = response
  const body: { error?: unknown } | null = await response.json().catch(() => null)
  if (status === 402) return new GatewayRefusal('QuotaExceeded', NO_CREDIT[payer], { status })
  if (status === 401) return new GatewayRefusal('Authentication', NOT_SIGNED_IN[payer], { status })

  const said = typeof body?.error === 'string' ? ` ${safeMessageOf(body.error)}` : ''
  const { reason, retryAfterMs } = toLLMError({
    statusCode: status,
    responseHeaders: Object.fromEntries(response.headers),
  })
  return new GatewayRefusal(reason, `The gateway answered ${status}.${said}`, { status, retryAfterMs })
}
