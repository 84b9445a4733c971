import { readyModels } from '../gateway/index.js'
import type { Offer } from '../mock/server/assemble-server.js'
import { gatewayModels } from '../mock/server/gateway-models.js'
import { Auth, OpenAICompatible } from '../models/providers.js'
import { ALLOWED_MODELS } from '../server/index.js'

/** What `--live` was given. */
export interface LiveOptions {
  /** An OpenAI-compatible server, and the models to offer from it. */
  server?: { baseUrl: string; models: string[] }
}

/** The models of the given server, or else the ready ones of each provider whose key is in `env`. */
export function liveModels({ server }: LiveOptions, env: NodeJS.ProcessEnv): Offer {
  return server ? serverModels(server.baseUrl, server.models, env) : knownModels(env)
}

function serverModels(baseUrl: string, ids: string[], env: NodeJS.ProcessEnv): Offer {
  // A variable of its own, so that no provider's key goes to another host.
  const key = env.OPENAI_COMPATIBLE_API_KEY?.trim()
  const auth = key ? Auth.bearer(key) : Auth.none()
  const { model } = OpenAICompatible.configure({ baseURL: versioned(baseUrl, '--base-url'), auth })
  return { models: gatewayModels(Object.fromEntries(ids.map((id) => [id, model(id)]))) }
}

function knownModels(given: NodeJS.ProcessEnv): Offer {
  const env: Record<string, string> = {}
  for (const provider of new Set(Object.values(ALLOWED_MODELS))) {
    const [keyName, urlName] = [`${provider.toUpperCase()}_API_KEY`, `${provider.toUpperCase()}_BASE_URL`]
    const [key, url] = [given[keyName]?.trim(), given[urlName]?.trim()]
    if (key) env[keyName] = key
    if (key && url) env[urlName] = versioned(url, urlName)
  }
  const models = readyModels().filter(({ provider }) => env[provider.envKey ?? ''])
  if (models.length > 0) return { models, env }
  throw new Error('--live needs a key in ANTHROPIC_API_KEY, OPENAI_API_KEY or CEREBRAS_API_KEY.')
}

/** Vendors' own tools take a base URL without `/v1`, and the AI SDK with it. Both work here. */
function versioned(baseUrl: string, source: string): string {
  if (!/^https?:\/\//.test(baseUrl) || !URL.canParse(baseUrl)) throw new Error(`${source} is not an http or https URL.`)
  const url = new URL(baseUrl)
  if (url.pathname === '/') url.pathname = '/v1'
  return url.href
}
