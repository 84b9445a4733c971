import type { LanguageModelV3 } from '@ai-sdk/provider'
import { Hono } from 'hono'
import { eventOf, eventStream } from '../../http/event-stream.js'
import { readBody } from '../../http/read-input.js'
import { asV3 } from '../../models/versions/as-v3.js'
import { refusal } from '../../schema/errors.js'
import type { ProviderContext } from '../provider/context.js'
import { languageModelOf } from '../provider/upstream.js'
import { Call } from '../routes/call.js'
import type { GatewayEnv, Services } from '../services.js'
import { HopRequest } from './hop-request.js'
import { HOP_PATH } from './protocol.js'
import { relayCall } from './relay-call.js'

/** The route behind `createDeepSpaceAI`: one call of a language model. */
export function hopRoutes(services: Services): Hono<GatewayEnv> {
  return new Hono<GatewayEnv>().post(HOP_PATH, async (c) => {
    const input = await readBody(c.req.raw, HopRequest, services.limits.bodyBytes)
    const call = await Call.open(services, c, 'language_model', input)
    const model = await modelOf(call.ctx).catch(async (thrown: unknown) => {
      await call.release()
      throw call.failure(thrown)
    })
    const events = relayCall(call, model, services.logger)
    const { signal } = call.ctx

    // Nobody may read on after an abort, and the call must still reach its charge.
    async function drain(): Promise<void> {
      for await (const _ of events);
    }
    signal.addEventListener('abort', drain)
    if (signal.aborted) await drain()

    return eventStream(c.req.raw, {
      next: () => events.next().then(({ done, value }) => (done ? null : eventOf(value))),
      close: call.abort,
    })
  })
}

async function modelOf(ctx: ProviderContext): Promise<LanguageModelV3> {
  const model = await languageModelOf(ctx)
  if (model.specificationVersion !== 'v2') return asV3(model)
  throw refusal(
    'unsupported_capability',
    `The model "${ctx.variant.id}" has the AI SDK's interface ${model.specificationVersion}, and this route needs v3 or v4.`,
  )
}
