import type { ChargeDraft } from '../billing/charge.js'
import type { ProviderContext } from './context.js'
import type { Provider } from './provider.js'

/** A file in a request. */
export interface Media {
  media_type: string
  filename?: string
  url: string
}

/** Sends a request with matching media to another model. */
export interface FallbackRule {
  match(media: Media): boolean
  model: string | AIModel
}

/** Drafts the charge for an action's output. */
export type Bill = (ctx: ProviderContext, output: unknown) => ChargeDraft | undefined | Promise<ChargeDraft | undefined>

/** What `provider.model()` takes. */
export interface ModelSpec {
  id: string
  name: string
  description?: string
  /** Serves a request that names no model: for every action that it offers, or for the listed modalities. */
  default?: boolean | string[]
  fallback?: FallbackRule[]
  /** The provider's name for the model. @default id */
  upstream_model?: string
  /** Outranks the provider's `bill`. */
  bill?: Bill
  /** The microcredits to hold while a call runs. Outranks the provider's `reserve`. */
  reserve?: number | ((ctx: ProviderContext) => number | Promise<number>)
}

/** A model that can be given to `AIService.use`. */
export interface AIModel extends ModelSpec {
  provider: Provider
}
