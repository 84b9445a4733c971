import { KNOWN_MODELS } from '../../models/known-models.js'
import { KNOWN_PROVIDERS } from '../../models/known-providers.js'
import { Auth } from '../../models/routes/auth.js'
import type { Model } from '../../models/routes/model.js'
import type { KnownProvider } from '../../schema/models.js'
import { type GatewayEnv, type GatewayOptions, linkTo } from './gateway-link.js'
import { hopModel } from './hop-model.js'

/**
 * A provider's models for `streamText` and `generateText`, called through a gateway that holds the keys. The subject of
 * `authToken` pays, else that of `env.APP_OWNER_JWT`. Throws if there is neither, or no gateway.
 */
export function createDeepSpaceAI(
  env: GatewayEnv,
  provider: KnownProvider,
  options: GatewayOptions = {},
): (modelId: string) => Model {
  if (!Object.hasOwn(KNOWN_PROVIDERS, provider)) {
    throw new TypeError(`"${provider}" is no provider. Pick one of ${Object.keys(KNOWN_PROVIDERS).join(', ')}.`)
  }
  const link = linkTo(env, options)
  // Never called. It lends its name, by which signed history is replayed, and the URLs that the provider fetches itself.
  const direct = KNOWN_PROVIDERS[provider].configure({ auth: Auth.none() })
  return (modelId) => hopModel(link, direct.model(modelId, KNOWN_MODELS.get(modelId)))
}
