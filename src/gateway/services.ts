import type { Logger } from '../http/logger.js'
import { refusal } from '../schema/errors.js'
import type { Store } from '../store/store.js'
import type { Billing } from './billing/billing.js'
import type { ModelRegistry } from './model-registry.js'
import type { GatewayLimits } from './options.js'
import type { Env, ProviderContext } from './provider/context.js'

/** What the routes of one service share. */
export interface Services {
  store: Store
  env: Env
  logger: Required<Logger>
  limits: GatewayLimits
  models: ModelRegistry
  billing: Billing
  /** One promise for each running call, which resolves when it is charged. Closing waits for them. */
  calls: Set<Promise<unknown>>
  /** Aborts when the service closes. */
  closing: AbortSignal
}

/** What a route knows of its request. `signal` aborts when the caller leaves or the service closes. */
export interface GatewayEnv {
  Variables: { user: ProviderContext['user']; signal: AbortSignal }
}

export function refuseIfClosing({ closing }: Services): void {
  if (closing.aborted) throw refusal('unavailable', 'The gateway is shutting down. Try again.')
}
