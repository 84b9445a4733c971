import type { ModelOptions } from './routes/model.js'

/**
 * The list price and the limits of each of `ALLOWED_MODELS`. `context` is on the safe side: a larger window that needs a
 * beta flag or a higher price is not assumed.
 */
export const KNOWN_MODELS: ReadonlyMap<string, Required<ModelOptions>> = new Map([
  ['claude-opus-4-7', known(200_000, 128_000, { input: 5, cachedInput: 0.5, output: 25 })],
  ['claude-sonnet-4-6', known(200_000, 64_000, { input: 3, cachedInput: 0.3, output: 15 })],
  ['claude-haiku-4-5', known(200_000, 64_000, { input: 1, cachedInput: 0.1, output: 5 })],
  ['gpt-5.4', known(272_000, 128_000, { input: 2.5, cachedInput: 0.25, output: 15 })],
  ['gpt-5.4-mini', known(272_000, 128_000, { input: 0.75, cachedInput: 0.075, output: 4.5 })],
  ['gpt-5.4-nano', known(272_000, 128_000, { input: 0.2, cachedInput: 0.02, output: 1.25 })],
  ['gpt-oss-120b', known(128_000, 32_000, { input: 0.35, output: 0.75 })],
])

function known(context: number, output: number, price: Required<ModelOptions>['price']): Required<ModelOptions> {
  return { limits: { context, output }, price }
}
