import { Hono } from 'hono'
import { z } from 'zod'
import { eventStream } from '../../http/event-stream.js'
import { readBody } from '../../http/read-input.js'
import { type ApprovalReceipt, ASST_ID_HEADER } from '../../schema/api.js'
import { refusal } from '../../schema/errors.js'
import { describeModel } from '../models.js'
import { blankContent } from '../turn/admit-turn.js'
import type { TurnHandle } from '../turn/stored-turn.js'
import type { LogRange } from '../turn/turn-log.js'
import { checkContentLength, USER_MESSAGE_ID } from './message-input.js'
import type { Services, SignedInEnv } from './route-context.js'

const TURN = z.object({
  chatId: z.string().min(1, 'must not be empty'),
  userMessageId: USER_MESSAGE_ID,
  content: z.string(),
  modelId: z.string().optional(),
  resumable: z.boolean().optional(),
  replaces: z.string().optional(),
  queued: z.enum(['next', 'now']).optional(),
  forks: z.string().optional(),
  fileIds: z.array(z.string()).optional(),
})
const DECISION = z.object({ decision: z.enum(['approve', 'deny', 'always']) })

export function turnRoutes({ settings, turns }: Services): Hono<SignedInEnv> {
  const { defaultModel, limits } = settings
  const models = Object.entries(settings.models).map(([id, source]) => describeModel(id, source))

  return new Hono<SignedInEnv>()
    .get('/models', (c) => c.json({ models, defaultModel }))
    .post('/chat', async (c) => {
      const { modelId = defaultModel, ...request } = await readBody(c.req.raw, TURN, limits.bodyBytes)
      const { content, fileIds, forks, replaces } = request
      if (!/\S/.test(content) && !fileIds?.length && (forks ?? replaces) === undefined) throw blankContent()
      if (forks !== undefined && replaces !== undefined)
        throw refusal('invalid_request', 'A turn takes "forks" or "replaces", not both.')
      checkContentLength(content)
      if (!models.some(({ id }) => id === modelId)) {
        const valid = models.map(({ id }) => id).join(', ')
        throw refusal('unknown_model', `There is no model "${modelId.slice(0, 80)}". The models: ${valid}.`)
      }
      return streamOf(c.req.raw, await turns.start(c.var.caller, { ...request, modelId }), { after: 0, wait: true })
    })
    .post('/chats/:chatId/approvals/:approvalId', async (c) => {
      const { decision } = await readBody(c.req.raw, DECISION, limits.bodyBytes)
      const turn = await turns.decide(c.var.caller, { ...c.req.param(), decision })
      return c.json({ ok: true, turn } satisfies ApprovalReceipt)
    })
    .get('/turns/:asstId/stream', async (c) => {
      const after = c.req.header('last-event-id') || '0'
      if (!/^\d{1,15}$/.test(after))
        throw refusal('invalid_request', 'Last-Event-ID must be the id of an event of this stream.')
      return streamOf(c.req.raw, await turns.find(c.var.caller, c.req.param('asstId')), {
        after: Number(after),
        wait: c.req.query('wait') !== 'false',
      })
    })
    .post('/turns/:asstId/stop', async (c) => {
      await (await turns.find(c.var.caller, c.req.param('asstId'))).stop()
      return c.json({ ok: true })
    })
}

async function streamOf(request: Request, turn: TurnHandle, range: LogRange): Promise<Response> {
  return eventStream(request, await turn.read(range), {
    [ASST_ID_HEADER]: turn.asstId,
    'X-Vercel-AI-UI-Message-Stream': 'v1',
  })
}
