import type { KnownProvider } from '../schema/models.js'
import { Anthropic } from './facades/anthropic.js'
import { OpenAI } from './facades/openai.js'
import { OpenAICompatible, type Profile } from './facades/openai-compatible.js'

/** The facade of each provider of `ALLOWED_MODELS`. Both ends of the gateway use it, so they agree on what a model is. */
export const KNOWN_PROVIDERS: Readonly<Record<KnownProvider, Profile>> = {
  anthropic: Anthropic,
  openai: OpenAI,
  cerebras: OpenAICompatible.Cerebras,
}
