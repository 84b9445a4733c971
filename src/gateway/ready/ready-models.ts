import { ALLOWED_MODELS } from '../../schema/models.js'
import type { AIModel } from '../provider/model.js'
import { type ReadyOptions, ReadyProvider } from './ready-provider.js'

/** Anthropic's Messages API. The key is `ANTHROPIC_API_KEY`. */
export class AnthropicProvider extends ReadyProvider {
  constructor(options: ReadyOptions = {}) {
    super('anthropic', 'https://api.anthropic.com/v1', options)
  }
}

/** OpenAI's Responses API. The key is `OPENAI_API_KEY`. */
export class OpenAIProvider extends ReadyProvider {
  constructor(options: ReadyOptions = {}) {
    super('openai', 'https://api.openai.com/v1', options)
  }
}

/** Cerebras's Chat Completions. The key is `CEREBRAS_API_KEY`. */
export class CerebrasProvider extends ReadyProvider {
  constructor(options: ReadyOptions = {}) {
    super('cerebras', 'https://api.cerebras.ai/v1', options)
  }
}

/** All of `ALLOWED_MODELS`, paid by the token: `ai.use(readyModels())`. */
export function readyModels(options: ReadyOptions = {}): AIModel[] {
  // A mistyped id would leave its model at the list price.
  const unknown = Object.keys(options.prices ?? {}).find((id) => !Object.hasOwn(ALLOWED_MODELS, id))
  if (unknown !== undefined) throw new TypeError(`readyModels: "${unknown}" has a price, but is not in ALLOWED_MODELS.`)
  return [AnthropicProvider, OpenAIProvider, CerebrasProvider].flatMap((Vendor) => new Vendor(options).models())
}
