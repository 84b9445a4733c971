import type { StoreReader } from '../../store/store.js'
import type { ProviderContext } from '../provider/context.js'
import type { ChargeLine } from './charge.js'
import { roundedAmount } from './check-line.js'
import { draftLine, type Pricing } from './pricing.js'
import { costIdOf, recentCost } from './recent-costs.js'
import { emptySample, longSample, type Sample } from './samples.js'

/** Held for a model that has given no hint of its price. */
const GUESS = 1_000_000

/** What to hold for a call, and from whom. */
export interface Quote {
  user_id: string
  amount: number
  basis: 'price' | 'estimate' | 'guess'
  /** Where to remember what the call cost, if its model does not say what to reserve. */
  costId?: string
}

/** The model's `reserve`, else the provider's. */
export async function statedQuote(ctx: ProviderContext, provider: Pricing): Promise<Quote | undefined> {
  const source = ctx.variant.reserve === undefined ? provider : ctx.variant
  if (source.reserve === undefined) return undefined
  const { user_id } = ctx.user
  return typeof source.reserve === 'function'
    ? { user_id, amount: roundedAmount(await source.reserve(ctx), 'reserve'), basis: 'estimate' }
    : { user_id, amount: roundedAmount(source.reserve, 'reserve'), basis: 'price' }
}

/** What `bill` asks for sample outputs, or what the model has cost lately if that is more. */
export async function inferredQuote(ctx: ProviderContext, provider: Pricing, store: StoreReader): Promise<Quote> {
  const costId = await costIdOf(ctx)
  const recent = await recentCost(store, costId)
  const long = await billSample(ctx, provider, longSample(ctx))
  const user_id = long?.user_id ?? ctx.user.user_id
  const billed = long?.amount_microcredits ?? 0
  if (recent !== undefined) return { user_id, costId, amount: Math.max(recent, billed, 1), basis: 'estimate' }
  if (billed === 0) return { user_id, costId, amount: GUESS, basis: 'guess' }
  const empty = await billSample(ctx, provider, emptySample(ctx))
  return { user_id, costId, amount: billed, basis: empty?.amount_microcredits === billed ? 'price' : 'estimate' }
}

function billSample(
  ctx: ProviderContext,
  provider: Pricing,
  { output, locals }: Sample,
): Promise<ChargeLine | undefined> {
  // A `bill` that needs the real output may throw. If it is broken, the real call will tell.
  return draftLine({ ...ctx, locals }, provider, { output }, 'sample').catch(() => undefined)
}
