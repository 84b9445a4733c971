import { createUIMessageStreamResponse, type UIMessage } from 'ai'
import { type Context, Hono } from 'hono'
import { z } from 'zod'
import { readBody } from '../../http/read-input.js'
import { modalitiesOf } from '../provider/capabilities.js'
import { fieldsOf, partsOf } from '../provider/fields.js'
import { isResponse } from '../provider/is-response.js'
import { keysOf } from '../provider/secrets.js'
import type { TextInput } from '../provider/text-input.js'
import type { GatewayEnv, Services } from '../services.js'
import { Call } from './call.js'
import { defaultStream, defaultText } from './default-actions.js'
import { maskText } from './mask-keys.js'
import { relay } from './relay.js'
import { MessageTally } from './tally.js'

const part = z
  .looseObject({ type: z.string() })
  .refine(({ type, text }) => type !== 'text' || typeof text === 'string', 'a text part needs "text"')
  .refine(
    ({ type, url, mediaType }) => type !== 'file' || (typeof url === 'string' && typeof mediaType === 'string'),
    'a file part needs "url" and "mediaType"',
  )
const message = z.preprocess(
  (given) =>
    typeof fieldsOf(given).content === 'string' ? { parts: partsOf(fieldsOf(given)), ...fieldsOf(given) } : given,
  z.looseObject({ role: z.enum(['system', 'user', 'assistant']), parts: z.array(part) }),
)
const textBody = z.looseObject({
  model: z.string().optional(),
  prompt: z.string().optional(),
  messages: z.array(message).optional(),
  tools: z.array(z.looseObject({})).optional(),
})

/** `models`, `text`, `video` and `stream`. */
export function generationRoutes(services: Services): Hono<GatewayEnv> {
  async function open(c: Context<GatewayEnv>, action: 'text' | 'video' | 'stream'): Promise<Call<TextInput>> {
    const input = await readBody(c.req.raw, textBody, services.limits.bodyBytes)
    return Call.open(services, c, action, input as TextInput)
  }
  return new Hono<GatewayEnv>()
    .get('/models', (c) => {
      const items = services.models.all().map((model) => {
        return { id: model.id, name: model.name, description: model.description ?? '', modalities: modalitiesOf(model) }
      })
      return c.json({ items })
    })
    .post('/text', async (c) => answerWithMessage(await open(c, 'text'), 'text'))
    .post('/video', async (c) => answerWithMessage(await open(c, 'video'), 'video'))
    .post('/stream', async (c) => answerWithStream(await open(c, 'stream')))
}

async function answerWithMessage(call: Call<TextInput>, name: 'text' | 'video'): Promise<Response> {
  const { ctx } = call
  const { provider } = ctx.variant
  let estimated = false
  async function action(): Promise<unknown> {
    if (provider[name]) return provider[name](ctx)
    const result = await defaultText(ctx)
    estimated = result.estimated
    return result
  }
  const { output, charge } = await call.run(new MessageTally(ctx), action, (output) => {
    if (Array.isArray(fieldsOf(output).parts)) return { message: output as UIMessage, json: JSON.stringify(output) }
    throw new TypeError(`The provider's "${name}" must return a message, such as buildAssistantMessage gives.`)
  })
  await call.settle({ output: output.message, charge, estimated })
  return new Response(maskText(output.json, keysOf(ctx)), { headers: { 'Content-Type': 'application/json' } })
}

async function answerWithStream(call: Call<TextInput>): Promise<Response> {
  const { ctx } = call
  const { provider } = ctx.variant
  const tally = new MessageTally(ctx)
  const action = (): unknown => (provider.stream ? provider.stream(ctx) : defaultStream(call))
  const { output, charge } = await call.run(tally, action, (output) => {
    const response = fieldsOf(output).response ?? output
    if (isResponse(response)) return response
    if (output instanceof ReadableStream) return createUIMessageStreamResponse({ stream: output })
    throw new TypeError('The provider\'s "stream" must return a Response, or a stream of UI message chunks.')
  })
  return relay(call, output, tally, charge)
}
