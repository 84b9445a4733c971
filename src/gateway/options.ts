import type { AuthOptions } from '../http/auth.js'
import type { Logger } from '../http/logger.js'
import type { Store } from '../store/store.js'
import type { Balance } from './billing/balance.js'
import type { JobOptions } from './jobs/image-job.js'
import type { Env } from './provider/context.js'

/** What `new AIService` takes. */
export interface AIServiceOptions extends JobOptions {
  /** It may be the chat server's. The service never closes it. */
  store: Store
  auth: AuthOptions
  /** The providers' keys. Nothing is read from `process.env` unless you pass it. */
  env?: Env
  /** Who is charged: a `Ledger`, or the app's own. Without one, calls are free. */
  balance?: Balance
  /** How long the reservations of a process that has died stay held. @default 30_000 */
  reservation_lease_ms?: number
  limits?: Partial<GatewayLimits>
  /** The origins whose pages may call the gateway. */
  cors?: string | string[]
  logger?: Logger
}

/** What one caller can ask of the gateway. */
export interface GatewayLimits {
  /** The size of a request's body. @default 20 MiB */
  bodyBytes: number
  /** For each user, in each process. @default 6000 */
  requestsPerMinute: number
}

export function limitsOf(given: Partial<GatewayLimits> = {}): GatewayLimits {
  const { bodyBytes = 20 * 2 ** 20, requestsPerMinute = 6000 } = given
  const limits = { bodyBytes, requestsPerMinute }
  for (const [name, value] of Object.entries(limits)) {
    if (!(value >= 1)) throw new TypeError(`AIService: "${name}" needs a number of at least 1.`)
  }
  return limits
}
