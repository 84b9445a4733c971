import type { Logger } from '../../http/logger.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import { ChatError, refusal } from '../../schema/errors.js'
import { newId } from '../../schema/ids.js'
import type { Store, Transaction } from '../../store/store.js'
import type { ProviderContext } from '../provider/context.js'
import { within } from '../within.js'
import type { Balance, Reservation } from './balance.js'
import type { ChargeLine } from './charge.js'
import { Outbox } from './outbox.js'
import { draftLine, type Outcome, type Pricing } from './pricing.js'
import { inferredQuote, type Quote, statedQuote } from './quote.js'
import { endTab, insertTab, TABS } from './stored-tab.js'
import { FREE_TAB, OpenTab, type Tab } from './tab.js'
import { Upkeep } from './upkeep.js'

export type { Outcome, Pricing, Tab }

const LEASE_MS = 30_000
/** How long an answer waits for the balance. */
const DELIVERY_WAIT_MS = 5000
/** How long a call waits to learn an unknown price from the same user's call before it. */
const PRICE_WAIT_MS = 1000

/** Reserves before a call and charges after it. With no balance it does nothing. */
export class Billing {
  private readonly logger: Logger
  private readonly outbox?: Outbox
  private readonly upkeep?: Upkeep
  private readonly tabs = new Map<string, OpenTab>()
  /** The running calls whose price was guessed, by model and user. */
  private readonly guessed = new Map<string, Promise<void>>()

  constructor(options: { store: Store; balance?: Balance; logger: Logger; leaseMs?: number }) {
    const { store, balance, logger, leaseMs = LEASE_MS } = options
    this.logger = logger
    if (!balance) return
    if (typeof balance.charge !== 'function') throw new TypeError('A balance must have a charge(line) method.')
    if (!Number.isFinite(leaseMs) || leaseMs <= 0) throw new RangeError('reservation_lease_ms must be above 0.')
    this.outbox = new Outbox(store, balance, logger, leaseMs)
    this.upkeep = new Upkeep(this.outbox, this.tabs)
  }

  start(): void {
    this.upkeep?.start()
  }

  /** Waits for the charges that are on their way. What is left is taken over by the next process. */
  async close(): Promise<void> {
    await this.upkeep?.stop()
    const { outbox } = this
    if (outbox) await Promise.all([...outbox.stuck(), ...outbox.running.keys()].map((id) => this.deliver(id)))
  }

  /** Admits a call, or throws the 402 refusal. `id` is the `ref` of a charge that names none. */
  async open(ctx: ProviderContext, provider: Pricing, id: string = newId()): Promise<Tab> {
    const { outbox } = this
    if (!outbox) return FREE_TAB
    this.start()
    let reservation: Reservation | undefined
    const tab = new OpenTab(
      id,
      (outcome) => this.draft(ctx, provider, outcome, id),
      (ending) => {
        this.tabs.delete(id)
        return within(DELIVERY_WAIT_MS, outbox.send(id, { ...ending, reservation }))
      },
    )
    this.tabs.set(id, tab)
    try {
      if (outbox.balance.reserve)
        reservation = await reserve(outbox, id, await this.quote(outbox.store, ctx, provider, tab))
    } catch (error) {
      await tab.release()
      throw error
    }
    return tab
  }

  /** The line for a call that has ended. Throws a refusal that names the model if the draft is unusable. */
  async draft(ctx: ProviderContext, provider: Pricing, outcome: Outcome, id: string): Promise<ChargeLine | undefined> {
    if (!this.outbox) return undefined
    return draftLine(ctx, provider, outcome, id).catch((error: unknown) => {
      throw this.pricingFailed(ctx, error)
    })
  }

  /** Ends a tab that a job has kept, in the transaction that ends the job. Call `deliver` after the commit. */
  async end(tx: Transaction, id: string, line?: ChargeLine): Promise<void> {
    // With no owner, it goes to whichever comes first of `deliver` and any process's upkeep.
    if (this.outbox) await endTab(tx, id, { line, cost: line?.amount_microcredits }, { owner: '', until: 0 })
  }

  /** Tells the balance of a tab that has ended. Never rejects. */
  async deliver(id: string): Promise<void> {
    if (this.outbox) await within(DELIVERY_WAIT_MS, this.outbox.deliver(id))
  }

  private async quote(store: Store, ctx: ProviderContext, provider: Pricing, tab: OpenTab): Promise<Quote> {
    const stated = await statedQuote(ctx, provider).catch((error: unknown) => {
      throw this.pricingFailed(ctx, error)
    })
    const quote = stated ?? (await inferredQuote(ctx, provider, store))
    if (quote.basis !== 'guess') return quote
    const key = `${quote.costId} ${quote.user_id}`
    const earlier = this.guessed.get(key)
    if (earlier) return within(PRICE_WAIT_MS, earlier).then(() => inferredQuote(ctx, provider, store))
    const ended = tab.ended.then(() => void this.guessed.delete(key))
    this.guessed.set(key, ended)
    return quote
  }

  private pricingFailed({ variant }: ProviderContext, error: unknown): ChatError {
    this.logger.error('turnwire: a call could not be priced', { model: variant.id, cause: safeMessageOf(error) })
    const cause = error instanceof ChatError ? error.message : "The server's log has the cause."
    return refusal('internal', `A call of "${variant.id}" could not be priced. ${cause}`)
  }
}

async function reserve(
  outbox: Outbox,
  id: string,
  { user_id, amount, basis, costId }: Quote,
): Promise<Reservation | undefined> {
  if (amount === 0) return undefined
  const reservation = { id, user_id, amount_microcredits: amount, estimated: basis !== 'price' }
  const learning = costId ? { costId, price: basis === 'price' ? amount : undefined } : undefined
  // The tab comes first, so that there is never a reservation that nobody would release.
  await outbox.store.transaction((tx) => insertTab(tx, id, { ...outbox.lease(), reservation, learning }))
  if (await outbox.balance.reserve?.(reservation)) return reservation
  await outbox.store.transaction((tx) => tx.remove(TABS, id))
  throw refusal('insufficient_balance', 'There is not enough credit left for this call.')
}
