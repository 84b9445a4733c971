import { KNOWN_MODELS } from '../../models/known-models.js'
import { KNOWN_PROVIDERS } from '../../models/known-providers.js'
import { isHttpUrl } from '../../models/routes/endpoint.js'
import type { ModelPrice } from '../../models/routes/model.js'
import { refusal } from '../../schema/errors.js'
import { ALLOWED_MODELS, DEFAULT_MODEL, type KnownProvider, MODEL_LABELS } from '../../schema/models.js'
import { tokenPricing } from '../billing/token-pricing.js'
import type { Env, ProviderContext } from '../provider/context.js'
import type { AIModel, ModelSpec } from '../provider/model.js'
import { passthrough } from '../provider/passthrough.js'
import { Provider, type SdkModel } from '../provider/provider.js'
import { readRequiredEnv, resolveUpstreamModel } from '../provider/upstream.js'
import { refuseExtras } from './refuse-extras.js'

/** What the ready providers take. */
export interface ReadyOptions {
  /** By model id, in credits per million tokens. They outrank the list prices, which count a credit as a US dollar. */
  prices?: Record<string, ModelPrice>
  /** Makes the upstream requests. @default the global `fetch` */
  fetch?: typeof fetch
  /** Outranks the service's `env`. */
  env?: Env
  /** Lets callers ask for surcharges that are not billed, and name data stored under the key. @default false */
  allowExtras?: boolean
}

/** A vendor that turnwire knows. Its key is `<PROVIDER>_API_KEY`, and `<PROVIDER>_BASE_URL` replaces its URL. */
export abstract class ReadyProvider extends Provider {
  declare readonly id: KnownProvider
  declare readonly envKey: string
  declare readonly baseURL: string
  readonly #prices: Map<string, ModelPrice>
  readonly #fetch: typeof fetch | undefined
  readonly #allowExtras: boolean

  constructor(id: KnownProvider, baseURL: string, { prices = {}, fetch, env, allowExtras = false }: ReadyOptions) {
    super({ id, envKey: `${id.toUpperCase()}_API_KEY`, baseURL, env })
    this.#prices = new Map(Object.entries(prices))
    this.#fetch = fetch
    this.#allowExtras = allowExtras
    for (const [modelId, price] of this.#prices) checkPrice(modelId, price)
  }

  /** This vendor's share of `ALLOWED_MODELS`, for `AIService.use`. */
  models(): AIModel[] {
    return Object.keys(ALLOWED_MODELS)
      .filter((id) => ALLOWED_MODELS[id] === this.id)
      .map((id) => this.model({ id, name: MODEL_LABELS.get(id) ?? id, default: id === DEFAULT_MODEL }))
  }

  /** Any model of this vendor. Without a `bill` of its own it is paid by the token, if it has a price. */
  override model(spec: ModelSpec): AIModel {
    const { id, upstream_model: upstream = id } = spec
    const price = this.#prices.get(id) ?? this.#prices.get(upstream) ?? KNOWN_MODELS.get(upstream)?.price
    if (!price || spec.bill) return super.model(spec)
    const { bill, reserve } = tokenPricing({ input: price.input, cached: price.cachedInput, output: price.output })
    return super.model({ ...spec, bill, reserve: spec.reserve ?? reserve })
  }

  override languageModel(ctx: ProviderContext): SdkModel {
    return KNOWN_PROVIDERS[this.id].configure(this.#upstream(ctx)).model(resolveUpstreamModel(ctx))
  }

  override openai(ctx: ProviderContext): Promise<{ response: Response }> {
    return passthrough(ctx, this.#upstream(ctx))
  }

  #upstream(ctx: ProviderContext): { apiKey: string; baseURL: string; fetch: typeof fetch | undefined } {
    if (!this.#allowExtras) refuseExtras(ctx)
    const variable = `${this.id.toUpperCase()}_BASE_URL`
    const baseURL = ctx.env(variable)?.trim() || this.baseURL
    if (!isHttpUrl(baseURL))
      throw refusal('unavailable', `${variable} must be an http or https URL with no user in it.`)
    return { apiKey: readRequiredEnv(ctx, this.envKey), baseURL, fetch: this.#fetch }
  }
}

function checkPrice(modelId: string, price: ModelPrice): void {
  const amounts = [price?.input, price?.output, price?.cachedInput ?? 0]
  if (amounts.every((amount) => Number.isFinite(amount) && amount >= 0)) return
  throw new TypeError(`The price of "${modelId}" needs {input, output, cachedInput?}, each a number of at least 0.`)
}
