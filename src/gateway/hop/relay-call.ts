import type { LanguageModelV3, LanguageModelV3CallOptions } from '@ai-sdk/provider'
import type { Logger } from '../../http/logger.js'
import { causeOf } from '../../models/llm/cause-of.js'
import { guardModel } from '../../models/llm/guard-model.js'
import { toLLMError } from '../../models/llm/to-llm-error.js'
import { ChatError } from '../../schema/errors.js'
import type { ProviderContext } from '../provider/context.js'
import { secretsOf } from '../provider/secrets.js'
import type { Call } from '../routes/call.js'
import { MessageTally } from '../routes/tally.js'
import type { HopRequest } from './hop-request.js'
import { type HopError, type HopEvent, withPortableData } from './protocol.js'
import { tallyChunksOf } from './tally-chunks.js'

type Context = ProviderContext<HopRequest>

/** Calls the model and charges for it. The last event waits for the charge, so the next step finds its credit free. */
export async function* relayCall(
  call: Call<HopRequest>,
  model: LanguageModelV3,
  logger: Logger,
): AsyncGenerator<HopEvent, void> {
  const { ctx, tab } = call
  if (ctx.signal.aborted) return void (await call.release())
  const tally = new MessageTally(ctx)
  let last: HopEvent | undefined
  try {
    for await (const event of eventsOf(ctx, model)) {
      if (event.type === 'open') tab.progress(() => tally.report().output)
      for (const chunk of tallyChunksOf(event)) tally.take(chunk)
      if (event.type === 'finish' || event.type === 'result') last = event
      else yield event
    }
  } catch (thrown) {
    last = { type: 'error', error: errorOf(thrown, ctx, logger) }
  }
  try {
    // An upstream that is stopped has still read the prompt. One that failed before any output is not paid.
    const isFree = last?.type === 'error' && tally.isEmpty && !ctx.signal.aborted
    await (isFree ? call.release() : call.settle(tally.report()))
  } catch (thrown) {
    const message = thrown instanceof ChatError ? thrown.message : 'The gateway could not bill the call.'
    last = { type: 'error', error: { reason: 'Unknown', message } }
  }
  if (last) yield last
}

/** The model's answer, without the request and the response that were exchanged upstream. Throws if it fails. */
async function* eventsOf(ctx: Context, model: LanguageModelV3): AsyncGenerator<HopEvent, void> {
  const { model: _, stream, ...options } = ctx.input
  const call: LanguageModelV3CallOptions = { ...options, abortSignal: ctx.signal }
  // How long to wait, and whether to try again, is for the caller to decide.
  const guarded = guardModel(model, { maxRetries: 0, stallMs: Number.POSITIVE_INFINITY }) as LanguageModelV3
  if (!stream) {
    const { content, finishReason, usage, providerMetadata, warnings, response = {} } = await guarded.doGenerate(call)
    const { id, modelId, timestamp } = response
    const result = { finishReason, usage, providerMetadata, warnings, response: { id, modelId, timestamp } }
    return yield { type: 'result', result: { ...result, content: content.map(withPortableData) } }
  }
  const parts = (await guarded.doStream(call)).stream.getReader()
  yield { type: 'open' }
  for (let { value: part } = await parts.read(); part; { value: part } = await parts.read()) {
    if (part.type === 'error') throw part.error
    yield part.type === 'raw' ? { ...part, rawValue: secretsOf(ctx).scrub(part.rawValue) } : withPortableData(part)
  }
}

function errorOf(thrown: unknown, ctx: Context, logger: Logger): HopError {
  if (ctx.signal.aborted) return { reason: 'Transport', message: 'The gateway stopped the call.' }
  const error = toLLMError(thrown)
  logger.warn('turnwire: a provider failed', { model: ctx.variant.id, action: ctx.action, cause: causeOf(error) })
  const { reason, message, status, retryAfterMs } = error
  return { reason, message: String(secretsOf(ctx).scrub(message)), status, retryAfterMs }
}
