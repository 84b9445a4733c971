import { tokenPricing } from '../../gateway/billing/token-pricing.js'
import type { AIService } from '../../gateway/index.js'
import type { AIModel } from '../../gateway/provider/model.js'
import { Provider, type SdkModel } from '../../gateway/provider/provider.js'
import { ALLOWED_MODELS, DEFAULT_MODEL, MODEL_LABELS } from '../../schema/models.js'
import { createDeepSpaceAI } from '../../server/index.js'
import type { ModelSource } from '../../server/options.js'
import { MOCK_PRICE } from '../model/mock-model.js'

const PRICING = tokenPricing(MOCK_PRICE)

/** A provider of one AI SDK model that needs nothing more to run. */
class HeldModel extends Provider {
  constructor(readonly held: SdkModel) {
    super({ id: held.provider })
  }

  override languageModel(): SdkModel {
    return this.held
  }
}

/** AI SDK models as the gateway's, at the mock's prices. */
export function gatewayModels(models: Record<string, SdkModel>): AIModel[] {
  return Object.entries(models).map(([id, model]) =>
    new HeldModel(model).model({ id, name: MODEL_LABELS.get(id) ?? id, default: id === DEFAULT_MODEL, ...PRICING }),
  )
}

/** A gateway's model as the chat's: each turn calls it with its caller's token, so the caller pays. */
export function throughGateway(gateway: AIService, { id, provider }: AIModel): ModelSource {
  const vendor = MODEL_LABELS.has(id) ? ALLOWED_MODELS[id] : undefined
  const held = provider instanceof HeldModel ? provider.held : undefined
  // The gateway does not tell what is behind an id, but the badge needs its provider, and the meter its window and price.
  const traits = held && {
    provider: held.provider,
    ...('limits' in held && { limits: held.limits }),
    ...('price' in held && { price: held.price }),
  }
  const source = ({ authToken }: { authToken: string | undefined }): SdkModel =>
    Object.assign(createDeepSpaceAI({ API_WORKER: gateway }, vendor ?? 'openai', { authToken })(id), traits)
  return Object.assign(source, { provider: traits?.provider })
}
