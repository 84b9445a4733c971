import { Hono } from 'hono'
import { z } from 'zod'
import { readBody } from '../../http/read-input.js'
import type { ProviderContext } from '../provider/context.js'
import { fieldsOf } from '../provider/fields.js'
import { isResponse } from '../provider/is-response.js'
import { bodyTexts, passthrough } from '../provider/passthrough.js'
import { readRequiredEnv } from '../provider/upstream.js'
import type { GatewayEnv, Services } from '../services.js'
import { Call } from './call.js'
import { relay } from './relay.js'
import { CompletionTally } from './tally.js'

/** The rest is the upstream's to check. */
const completionBody = z.looseObject({ model: z.string().optional() })

export function completionRoutes(services: Services): Hono<GatewayEnv> {
  return new Hono<GatewayEnv>().post('/chat/completions', async (c) => {
    const copy = c.req.raw.clone()
    const input = await readBody(c.req.raw, completionBody, services.limits.bodyBytes)
    const text = await copy.text()
    if (text.trim() !== '') bodyTexts.set(input, text)
    const call = await Call.open(services, c, 'openai', input)
    const { ctx } = call
    const tally = new CompletionTally(ctx)
    const { output, charge } = await call.run(tally, () => answer(ctx), responseIn)
    const response = await relay(call, output, tally, charge)
    const isStream = input.stream || /^text\/event-stream/i.test(response.headers.get('content-type') ?? '')
    // An answer in one piece is read here, so that a break in it is still an error that the client can read.
    return isStream || !response.ok || !response.body ? response : new Response(await response.arrayBuffer(), response)
  })
}

function answer(ctx: ProviderContext): unknown {
  const { provider } = ctx.variant
  if (provider.openai) return provider.openai(ctx)
  return passthrough(ctx, { baseURL: provider.baseURL ?? '', apiKey: readRequiredEnv(ctx, provider.envKey ?? '') })
}

function responseIn(output: unknown): Response {
  const response = fieldsOf(output).response ?? output
  if (isResponse(response)) return response
  throw new TypeError('The provider\'s "openai" must return {response}.')
}

/** A refusal of the gateway's in OpenAI's shape, where the `openai` client looks for the message and the code. */
export async function asOpenAIError(response: Response): Promise<Response> {
  const { error: message, code } = await response.json()
  const type = response.status < 500 ? 'invalid_request_error' : 'server_error'
  return Response.json({ error: { message, type, param: null, code }, code }, response)
}
