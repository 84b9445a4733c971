import { Hono } from 'hono'
import { z } from 'zod'
import { checkShape, readBody } from '../../http/read-input.js'
import { MAX_KEY_LENGTH } from '../../schema/limits.js'
import { checkContentLength, USER_MESSAGE_ID } from '../routes/message-input.js'
import type { Services, SignedInEnv } from '../routes/route-context.js'
import { putQueued, removeQueued } from './change-queue.js'

const PLACE = z.object({
  chatId: z.string(),
  userMessageId: USER_MESSAGE_ID,
})
const MESSAGE = z
  .object({
    content: z.string(),
    modelId: z.string().max(MAX_KEY_LENGTH).optional(),
    fileIds: z.array(z.string()).optional(),
  })
  .refine(({ content, fileIds }) => /\S/.test(content) || fileIds?.length, {
    path: ['content'],
    message: 'must not be blank',
  })

export function queueRoutes({ settings }: Services): Hono<SignedInEnv> {
  const { store, limits } = settings
  return new Hono<SignedInEnv>()
    .put('/:chatId/queue/:userMessageId', async (c) => {
      const place = { ...checkShape(PLACE, c.req.param()), userId: c.var.caller.userId }
      const message = await readBody(c.req.raw, MESSAGE, limits.bodyBytes)
      checkContentLength(message.content)
      return c.json({ record: await store.transaction((tx) => putQueued(tx, settings, { ...place, ...message })) })
    })
    .delete('/:chatId/queue/:userMessageId', async (c) => {
      const place = { ...checkShape(PLACE, c.req.param()), userId: c.var.caller.userId }
      await store.transaction((tx) => removeQueued(tx, place))
      return c.json({ ok: true })
    })
}
