import { refusal } from '../../schema/errors.js'
import type { ProviderContext } from './context.js'
import { replaceModel } from './replace-model.js'
import { resolveUpstreamModel, trimTrailingSlash } from './upstream.js'

/** The text that each `chat/completions` input was parsed from. */
export const bodyTexts = new WeakMap<object, string>()

/** Sends the call's body on, untouched but for `model`. No header of the caller's goes with it. */
export async function passthrough(
  ctx: ProviderContext,
  upstream: { baseURL: string; apiKey: string; fetch?: typeof fetch },
): Promise<{ response: Response }> {
  const { baseURL, apiKey, fetch: send = fetch } = upstream
  const { id, provider } = ctx.variant
  const body = bodyTexts.get(ctx.input) ?? JSON.stringify(ctx.input)
  const response = await send(`${trimTrailingSlash(baseURL)}/chat/completions`, {
    method: 'POST',
    headers: { Authorization: `Bearer ${apiKey}`, 'Content-Type': 'application/json' },
    body: replaceModel(body, resolveUpstreamModel(ctx, provider.passthroughModel)),
    redirect: 'manual',
    signal: ctx.signal,
  })
  // A browser shows a redirect as status 0.
  if (response.ok || response.status >= 400) return { response }
  await response.body?.cancel()
  throw refusal('upstream_failed', `The provider of "${id}" redirects. Its "baseURL" must be the final one.`)
}
