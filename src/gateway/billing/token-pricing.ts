import type { ProviderContext } from '../provider/context.js'
import type { ChargeDraft } from './charge.js'
import { roundedAmount } from './check-line.js'
import { expectedUsage } from './estimate-usage.js'
import { type AIUsage, normalizeAIUsage } from './normalize-usage.js'

/** Microcredits per token, which is credits per million tokens. */
export interface TokenPrices {
  input: number
  /** @default the price of `input` */
  cached?: number
  output: number
}

/** The `bill` and `reserve` of a model that is paid by the token. */
export function tokenPricing({ input, cached = input, output }: TokenPrices): {
  bill(ctx: ProviderContext, answer: unknown): ChargeDraft
  reserve(ctx: ProviderContext): number
} {
  const priceOf = (usage: AIUsage): number =>
    roundedAmount(usage.input_tokens * input + usage.cached_tokens * cached + usage.output_tokens * output)
  return {
    bill(ctx, answer) {
      const usage = normalizeAIUsage(answer)
      return { amount_microcredits: priceOf(usage), note: ctx.variant.name, metadata: { model: ctx.variant.id, usage } }
    },
    reserve: (ctx) => priceOf(expectedUsage(ctx.input)),
  }
}
