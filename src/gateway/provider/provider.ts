import type { LanguageModel, UIMessage, UIMessageChunk } from 'ai'
import type { ChargeDraft } from '../billing/charge.js'
import type { ImageCreateContext, ImageFetchContext, ImageJob } from '../jobs/image-job.js'
import type { Awaitable, Charged, Env, ProviderContext } from './context.js'
import type { AIModel, ModelSpec } from './model.js'
import { flattenInput, type TextInput } from './text-input.js'

/** What a provider passes to `super`. */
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
  { chat(modelId: string): SdkModel } | { chatModel(modelId: string): SdkModel } | ((modelId: string) => SdkModel)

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
  /** Answers `text` with an assistant message. */
  text?(ctx: ProviderContext<TextInput>): Awaitable<Charged<UIMessage>>
  /** Answers `stream` with a UI message stream, as a response or as chunks. */
  stream?(ctx: ProviderContext<TextInput>): Awaitable<Charged<Response | ReadableStream<UIMessageChunk>>>
  /** Answers `video` with an assistant message. */
  video?(ctx: ProviderContext<TextInput>): Awaitable<Charged<UIMessage>>
  /** Answers `chat/completions`. Without it, a provider with `baseURL` and `envKey` passes the request through. */
  openai?(ctx: ProviderContext): Awaitable<{ response: Response; charge?: Awaitable<ChargeDraft | undefined> }>
  /** Starts an image job. Images need both this and `image_fetch`. */
  image_create?(ctx: ImageCreateContext): Awaitable<Charged<ImageJob>>
  /** Tells where an image job stands. It runs in the background. */
  image_fetch?(ctx: ImageFetchContext): Awaitable<Charged<ImageJob>>
  /** Drafts the charge, unless the action or the model has its own. */
  bill?(ctx: ProviderContext, output: unknown): Awaitable<ChargeDraft | undefined>
  /** The microcredits to hold while a call runs. */
  reserve?(ctx: ProviderContext): number | Promise<number>

  /** A request's messages and prompt as one text. If it is overridden, the default `text` and `stream` send only this. */
  extractPrompt(input: Record<string, unknown>): string {
    return flattenInput(input)
  }

  /** A model of this provider, for `AIService.use`. */
  model(spec: ModelSpec): AIModel {
    return { ...spec, provider: this }
  }
}
