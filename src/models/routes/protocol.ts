import type { Adapter } from '../versions/as-v3.js'

/** What a route hands to an AI SDK provider package. */
export interface AdapterSettings {
  name: string
  baseURL: string
  /** A placeholder, which keeps the package from reading the environment. `fetch` removes it and authenticates. */
  apiKey: string
  fetch: typeof fetch
}

/** A wire format: request bodies, framing and stream parsing. All of that is the work of an AI SDK provider package. */
export interface Protocol {
  /** The last part of `model.provider`. */
  readonly id: string
  /** The header that carries a bare key, if it is not a bearer token. */
  readonly keyHeader?: string
  adapter(modelId: string, settings: AdapterSettings): Adapter | Promise<Adapter>
}
