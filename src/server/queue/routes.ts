import { Hono } from 'hono'
import { z } from 'zod'
import { checkShape, readBody } from '../../http/read-input.js'
import { refusal } from '../../schema/errors.js'
import { isLongerThan, MAX_CONTENT_LENGTH, MAX_KEY_LENGTH } from '../../schema/limits.js'
import type { Services, SignedInEnv } from '../routes/route-context.js'
import { putQueued, removeQueued } from './change-queue.js'

const PLACE = z.object({
  chatId: z.string(),
  userMessageId: z.string().regex(/^[!-~]{1,128}$/, 'must be 1 to 128 printable ASCII characters, with no space'),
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
      if (isLongerThan(message.content, MAX_CONTENT_LENGTH)) {
        throw refusal('content_too_long', `The message is over ${MAX_CONTENT_LENGTH.toLocaleString('en')} characters.`)
      }
      return c.json({ record: await store.transaction((tx) => putQueued(tx, settings, { ...place, ...message })) })
    })
    .delete('/:chatId/queue/:userMessageId', async (c) => {
      const place = { ...checkShape(PLACE, c.req.param()), userId: c.var.caller.userId }
      await store.transaction((tx) => removeQueued(tx, place))
      return c.json({ ok: true })
    })
}
