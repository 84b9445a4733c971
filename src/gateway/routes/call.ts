import type { Context } from 'hono'
import { type ChatError, refusal } from '../../schema/errors.js'
import type { ChargeDraft } from '../billing/charge.js'
import type { Tab } from '../billing/tab.js'
import type { Action, Awaitable, ProviderContext } from '../provider/context.js'
import { createContext } from '../provider/create-context.js'
import { type Fields, fieldsOf } from '../provider/fields.js'
import { upstreamFailure } from '../provider/upstream-failure.js'
import { type GatewayEnv, refuseIfClosing, type Services } from '../services.js'
import { applyFallback } from './fallback.js'
import type { Tally } from './tally.js'

export type OwnCharge = Awaitable<ChargeDraft | undefined>

/** One call of a model, from its reservation to its charge. It must end in `settle` or `release`. */
export class Call<Input extends Fields = Fields> {
  private constructor(
    private readonly services: Services,
    /** Held to the end: Node stops passing an abort to the signal of a request that was collected. */
    readonly request: Request,
    readonly ctx: ProviderContext<Input>,
    readonly tab: Tab,
    readonly abort: () => void,
    private readonly end: () => void,
  ) {}

  /** Chooses the model and reserves its price. Throws a 422 or a 402. */
  static async open<Input extends Fields & { model?: string }>(
    services: Services,
    c: Context<GatewayEnv>,
    action: Action,
    input: Input,
  ): Promise<Call<Input>> {
    const variant = applyFallback(services, services.models.find(input.model, action), action, input)
    const own = new AbortController()
    const signal = AbortSignal.any([c.var.signal, own.signal])
    const ctx = createContext(services.env, { action, variant, input, user: c.var.user, signal })
    // The body may have come after `close()`, and with it the store's end.
    refuseIfClosing(services)
    const end = track(services.calls)
    try {
      const tab = await services.billing.open(ctx, variant.provider)
      return new Call(services, c.req.raw, ctx, tab, () => own.abort(), end)
    } catch (thrown) {
      end()
      throw thrown
    }
  }

  /** Runs the action. If it fails, nothing is charged; if it is aborted, what the tally estimates. */
  async run<Output>(
    tally: Tally,
    action: () => Awaitable<unknown>,
    check: (output: unknown) => Output,
  ): Promise<{ output: Output; charge: OwnCharge }> {
    const { signal } = this.ctx
    const wasSent = !signal.aborted
    try {
      signal.throwIfAborted()
      const result = await action()
      const fields = fieldsOf(result)
      const charge = fields.charge as OwnCharge
      // It is awaited at the call's end, and may reject before that.
      Promise.resolve(charge).catch(() => {})
      return { output: check('output' in fields ? fields.output : result), charge }
    } catch (thrown) {
      await (wasSent && signal.aborted ? this.settle(tally.report()) : this.release())
      throw this.failure(thrown)
    }
  }

  /** The refusal for what went wrong. A failure that is no abort is logged. */
  failure(thrown: unknown): ChatError {
    if (this.ctx.signal.aborted) return refusal('unavailable', 'The call was aborted before its answer was complete.')
    this.logFailure(thrown)
    return upstreamFailure(this.ctx, thrown)
  }

  logFailure(thrown: unknown): void {
    const { action, variant } = this.ctx
    const { status, message: cause } = upstreamFailure(this.ctx, thrown)
    if (status >= 500) this.services.logger.warn('turnwire: a provider failed', { model: variant.id, action, cause })
  }

  settle(outcome: Parameters<Tab['settle']>[0]): Promise<unknown> {
    return this.tab.settle(outcome).finally(this.end)
  }

  release(): Promise<unknown> {
    return this.tab.release().finally(this.end)
  }
}

/** Adds a promise to `calls`, until the function that it gives is called. */
function track(calls: Services['calls']): () => void {
  let end = (): void => {}
  const ended = new Promise<void>((resolve) => {
    end = resolve
  })
  calls.add(ended)
  void ended.then(() => calls.delete(ended))
  return end
}
