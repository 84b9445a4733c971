import type { ChargeDraft } from '../billing/charge.js'
import type { AIModel } from './model.js'

/** What a provider is asked to do. `openai` is `chat/completions`, and `language_model` a call of `createDeepSpaceAI`. */
export type Action = 'text' | 'stream' | 'video' | 'openai' | 'language_model' | 'image_create' | 'image_fetch'

/** Keys and other settings by name, such as `process.env`. Values that are not text are ignored. */
export type Env = Readonly<Record<string, unknown>>

/** One call, as a provider sees it. It holds no token of the caller's. */
export interface ProviderContext<Input = Record<string, unknown>> {
  action: Action
  /** The request's body. */
  input: Input
  /** A variable of the provider's `env`, else of the service's. */
  env(key: string): string | undefined
  /** The model that serves the call, after any fallback. */
  variant: AIModel
  /** Lives as long as the call, so an action can leave something here for `bill`. */
  locals: Record<string, unknown>
  user: { user_id: string; role: string }
  signal: AbortSignal
}

/** What an action returns: its output, alone or with a charge of its own. */
export type Charged<Output> =
  Output | { output: Output; charge?: ChargeDraft | undefined | PromiseLike<ChargeDraft | undefined> }

export type Awaitable<Value> = Value | PromiseLike<Value>
