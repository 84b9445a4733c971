import { HOP_PATH } from '../../gateway/hop/protocol.js'
import { adapterBase, isHttpUrl } from '../../models/routes/endpoint.js'
import type { Payer } from './gateway-refusal.js'

/** Where the gateway is, and who pays when no caller does. */
export interface GatewayEnv {
  /** Anything with `fetch`, such as an `AIService` or a service binding. Outranks `API_WORKER_URL`. */
  API_WORKER?: { fetch(request: Request): Response | Promise<Response> } | undefined
  /** The gateway's URL, without `/v1/ai`. */
  API_WORKER_URL?: string | undefined
  /** The token of the app's owner. */
  APP_OWNER_JWT?: string | undefined
}

/** Who pays for calls through the gateway. */
export interface GatewayOptions {
  /** The token of the caller who pays. Without one, the owner does. */
  authToken?: string | undefined
}

/** A way to the gateway, signed in as the payer. */
export interface GatewayLink {
  url: string
  payer: Payer
  post(body: string, signal: AbortSignal): Promise<Response>
}

/** Throws a `TypeError` that names what is missing. */
export function linkTo(env: GatewayEnv, { authToken }: GatewayOptions): GatewayLink {
  const payer = authToken == null ? 'owner' : 'caller'
  const token = (authToken ?? env.APP_OWNER_JWT)?.trim()
  if (!token) {
    const problem = payer === 'owner' ? 'pass authToken, or set APP_OWNER_JWT' : 'authToken is empty'
    throw new TypeError(`Nobody can pay for calls through the gateway: ${problem}.`)
  }
  // `Headers` would refuse it too, with an error that quotes the token.
  if (/[^!-~]/.test(token)) {
    throw new TypeError(`${payer === 'owner' ? 'APP_OWNER_JWT' : 'authToken'} must be a bare token, with no spaces.`)
  }
  const worker = env.API_WORKER
  if (worker && typeof worker.fetch !== 'function') {
    throw new TypeError('API_WORKER needs a fetch method. For a URL, set API_WORKER_URL.')
  }
  const url = (worker ? 'https://api-worker' : baseOf(env.API_WORKER_URL)) + HOP_PATH
  const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' }
  return {
    url,
    payer,
    async post(body, signal) {
      const init = { method: 'POST', headers, body, signal }
      return worker ? worker.fetch(new Request(url, init)) : fetch(url, init)
    },
  }
}

function baseOf(given: string | undefined): string {
  if (!given) throw new TypeError('There is no gateway: set API_WORKER or API_WORKER_URL.')
  if (!isHttpUrl(given)) throw new TypeError('API_WORKER_URL must be an http or https URL with no user in it.')
  return adapterBase({ baseURL: given })
}
