import type { LanguageModelV3, LanguageModelV3CallOptions } from '@ai-sdk/provider'
import { asV3 } from '../versions/as-v3.js'
import { withV3Images } from '../versions/with-v3-images.js'
import { type RouteRequest, sendKey } from './auth.js'
import { applyDefaults } from './defaults.js'
import { adapterBase, resolveUrl } from './endpoint.js'
import type { Model, ModelOptions } from './model.js'
import type { RouteOptions } from './route.js'
import { scrubStream } from './scrub-stream.js'
import { Secrets } from './secrets.js'
import { asSocketRequest, WebSocketTransport } from './web-socket-transport.js'

const PLACEHOLDER_KEY = 'turnwire-placeholder-key'

/** Takes a masked request in place of the transport. */
type Intercept = (request: RouteRequest) => never

/** For each model of a route, how to make the same one with its requests intercepted. */
export const twins = new WeakMap<object, (intercept: Intercept) => Model>()

/** A model that passes each call to its protocol's adapter, and each of the adapter's requests along the route. */
export function routeModel(route: RouteOptions, modelId: string, options: ModelOptions, intercept?: Intercept): Model {
  const { protocol, endpoint, defaults = {} } = route
  const callOf = (call: LanguageModelV3CallOptions): LanguageModelV3CallOptions =>
    applyDefaults(defaults, withV3Images(call))

  // An adapter is cheap, and one for each call keeps the secrets of concurrent calls apart.
  async function adapterFor(secrets: Secrets, stream: boolean): Promise<LanguageModelV3> {
    const adapter = await protocol.adapter(modelId, {
      name: route.provider,
      baseURL: adapterBase(endpoint),
      apiKey: PLACEHOLDER_KEY,
      async fetch(asked, init = {}) {
        const unsigned = requestOf(resolveUrl(endpoint, String(asked), modelId, stream), init)
        const request = await authenticate(route, unsigned, secrets)
        intercept?.(secrets.mask(route.transport === WebSocketTransport ? asSocketRequest(request) : request))
        const { url, ...sent } = request
        return (route.transport ?? fetch)(url, { ...sent, signal: init.signal })
      },
    })
    return asV3(adapter)
  }

  const model: Model = {
    specificationVersion: 'v3',
    provider: providerOf(route),
    modelId,
    limits: (defaults.limits || options.limits) && { ...defaults.limits, ...options.limits },
    price: options.price,
    get supportedUrls() {
      // Wrappers read this without awaiting it, so a missing package is left for the call to report.
      return adapterFor(new Secrets(), false).then(
        (adapter) => adapter.supportedUrls,
        () => ({}),
      )
    },
    doGenerate: (call) => scrubbed(async (secrets) => (await adapterFor(secrets, false)).doGenerate(callOf(call))),
    doStream: (call) =>
      scrubbed(async (secrets) => {
        const result = await (await adapterFor(secrets, true)).doStream(callOf(call))
        return { ...result, stream: scrubStream(result.stream, secrets) }
      }),
  }
  twins.set(model, (twinIntercept) => routeModel(route, modelId, options, twinIntercept))
  return model
}

/** Signatures and item ids are only valid where they came from, and stored history is matched by this name. */
function providerOf({ id, provider, protocol }: RouteOptions): string {
  return id === provider ? `${provider}.${protocol.id}` : `${provider}.${id}.${protocol.id}`
}

function requestOf(url: string, { method = 'POST', headers, body }: RequestInit): RouteRequest {
  const real = [...new Headers(headers)].filter(([, value]) => !value.includes(PLACEHOLDER_KEY))
  return { url, method, headers: Object.fromEntries(real), body: String(body) }
}

async function authenticate(route: RouteOptions, request: RouteRequest, secrets: Secrets): Promise<RouteRequest> {
  const sign = typeof route.auth === 'function' ? route.auth : sendKey(route.auth, route.protocol.keyHeader)
  const given = new Headers(await sign({ ...request, headers: { ...request.headers } }))
  const added = Object.fromEntries([...given].filter(([name, value]) => request.headers[name] !== value))
  const signed = { ...request, headers: { ...request.headers, ...added } }
  secrets.collect(signed, Object.keys(added))
  return signed
}

async function scrubbed<Result>(call: (secrets: Secrets) => Promise<Result>): Promise<Result> {
  const secrets = new Secrets()
  try {
    return await call(secrets)
  } catch (error) {
    throw secrets.scrub(error)
  }
}
