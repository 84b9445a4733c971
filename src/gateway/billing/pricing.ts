import type { ProviderContext } from '../provider/context.js'
import type { ChargeDraft, ChargeLine } from './charge.js'
import { lineOf } from './check-line.js'

/** What billing needs of a provider. */
export interface Pricing {
  bill?(ctx: ProviderContext, output: unknown): ChargeDraft | undefined | PromiseLike<ChargeDraft | undefined>
  reserve?: number | ((ctx: ProviderContext) => number | PromiseLike<number>)
}

/** How a call ended. */
export interface Outcome {
  output: unknown
  /** The action's own. */
  charge?: ChargeDraft | undefined | PromiseLike<ChargeDraft | undefined>
  /** The output's usage is a guess, because the call ended before the provider reported it. */
  estimated?: boolean
}

/** The action's own charge, else the model's `bill`, else the provider's, else none. */
export async function draftLine(
  ctx: ProviderContext,
  provider: Pricing,
  { output, charge, estimated }: Outcome,
  defaultRef: string,
): Promise<ChargeLine | undefined> {
  const draft = (await charge) ?? (await ctx.variant.bill?.(ctx, output)) ?? (await provider.bill?.(ctx, output))
  if (draft == null) return undefined
  const line = lineOf(draft, { user_id: ctx.user.user_id, ref: defaultRef })
  return estimated ? { ...line, metadata: { ...line.metadata, estimated } } : line
}
