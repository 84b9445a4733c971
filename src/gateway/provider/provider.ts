import type { LanguageModel, UIMessage } from 'ai'
import type { ChargeDraft } from '../billing/charge.js'
import type { Awaitable, Charged, Env, ProviderContext } from './context.js'
import type { AIModel, ModelSpec } from './model.js'

export interface ProviderOptions {
  id: string
  /** The name of the variable that holds the key. */
  envKey?: string
  /** The root of an OpenAI-compatible API, such as `https://api.deepseek.com/v1`. */
  baseURL?: string
  /** The `model` that the passthrough sends upstream. @default the model's `upstream_model`, else its id */
  passthroughModel?: string
  /** Variables of this provider alone. They outrank the service's. */
  env?: Env
}

/** A model object of the AI SDK. */
export type SdkModel = Exclude<LanguageModel, string>

/** What `createOpenAI` and `createOpenAICompatible` return. */
export type OpenAICompatibleClient =
  | { chat(modelId: string): SdkModel }
  | { chatModel(modelId: string): SdkModel }
  | ((modelId: string) => SdkModel)

/** An upstream service. Its models offer what the subclass defines. */
export abstract class Provider {
  readonly id: string
  readonly envKey: string | undefined
  readonly baseURL: string | undefined
  readonly passthroughModel: string | undefined
  readonly env: Env | undefined

  constructor({ id, envKey, baseURL, passthroughModel, env }: ProviderOptions) {
    this.id = id
    this.envKey = envKey
    this.baseURL = baseURL
    this.passthroughModel = passthroughModel
    this.env = env
  }

  /** An OpenAI-compatible client. It gives a default `text` and `stream`. */
  createClient?(options: { apiKey: string; baseURL: string }): OpenAICompatibleClient
  /** Any AI SDK model. It gives a default `text` and `stream`, and outranks `createClient`. */
  languageModel?(ctx: ProviderContext): Awaitable<SdkModel>
  text?(ctx: ProviderContext): Awaitable<Charged<UIMessage>>
  /** A response with a UI message stream. */
  stream?(ctx: ProviderContext): Awaitable<Charged<Response>>
  video?(ctx: ProviderContext): Awaitable<Charged<UIMessage>>
  /** Answers `chat/completions`. Without it, a provider with `baseURL` and `envKey` passes the request through. */
  openai?(ctx: ProviderContext): Awaitable<{ response: Response }>
  image_create?(ctx: ProviderContext): Awaitable<unknown>
  image_fetch?(ctx: ProviderContext): Awaitable<unknown>
  /** Drafts the charge, unless the action or the model has its own. */
  bill?(ctx: ProviderContext, output: unknown): Awaitable<ChargeDraft | undefined>
  /** The microcredits to hold while a call runs. */
  reserve?(ctx: ProviderContext): Awaitable<number>

  /** A model of this provider, for `AIService.use`. */
  model(spec: ModelSpec): AIModel {
    return { ...spec, provider: this }
  }
}
