import { refusal } from '../../schema/errors.js'
import type { ProviderContext } from './context.js'
import type { SdkModel } from './provider.js'

/** A variable of the call's `env`. If it is missing or blank, the call fails with a 503 that names it. */
export function readRequiredEnv(ctx: Pick<ProviderContext, 'env'>, key: string): string {
  const value = ctx.env(key)?.trim()
  if (!value) throw refusal('unavailable', `The gateway's "env" has no ${key}.`)
  return value
}

/** The provider's name for the call's model: its `upstream_model`, else `otherwise`, else its id. */
export function resolveUpstreamModel({ variant }: Pick<ProviderContext, 'variant'>, otherwise?: string): string {
  return variant.upstream_model ?? otherwise ?? variant.id
}

/** The URL with no slash at its end, so that a path can follow. */
export function trimTrailingSlash(url: string): string {
  let end = url.length
  while (url[end - 1] === '/') end--
  return url.slice(0, end)
}

/** The AI SDK model that serves a call. Its model must offer `language_model`. */
export async function languageModelOf(ctx: ProviderContext): Promise<SdkModel> {
  const { provider } = ctx.variant
  if (provider.languageModel) return provider.languageModel(ctx)
  const client = provider.createClient?.({
    apiKey: provider.envKey ? readRequiredEnv(ctx, provider.envKey) : '',
    // Left out, a client uses its vendor's URL.
    baseURL: (provider.baseURL && trimTrailingSlash(provider.baseURL)) as string,
  })
  const modelId = resolveUpstreamModel(ctx, provider.passthroughModel)
  // Called by itself, OpenAI's client speaks the Responses API, which compatible servers lack.
  if (client && 'chat' in client && typeof client.chat === 'function') return client.chat(modelId)
  if (client && 'chatModel' in client) return client.chatModel(modelId)
  if (typeof client === 'function') return client(modelId)
  throw new TypeError(
    `createClient of "${provider.id}" must return what the AI SDK's createOpenAI or createOpenAICompatible does.`,
  )
}
