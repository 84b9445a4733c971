import { Hono } from 'hono'
import { z } from 'zod'
import { readBody } from '../../http/read-input.js'
import { chatNotFound, createChat, deleteChatCascade, updateChat } from '../history.js'
import { checkTitle } from '../title.js'
import type { Services, SignedInEnv } from './route-context.js'

const NEW_CHAT = z.object({ title: z.string().optional() })
const RENAME = z.object({ title: z.string() })

export function chatRoutes({ settings: { store, limits } }: Services): Hono<SignedInEnv> {
  return new Hono<SignedInEnv>()
    .post('/', async (c) => {
      const { title } = await readBody(c.req.raw, NEW_CHAT, limits.bodyBytes)
      return c.json({
        chat: await createChat(store, c.var.caller.userId, title?.trim() ? { title: checkTitle(title) } : {}),
      })
    })
    .patch('/:id', async (c) => {
      const title = checkTitle((await readBody(c.req.raw, RENAME, limits.bodyBytes)).title)
      if (!(await updateChat(store, c.req.param('id'), c.var.caller.userId, { title }))) throw chatNotFound()
      return c.json({ ok: true })
    })
    .delete('/:id', async (c) => {
      if (!(await deleteChatCascade(store, c.req.param('id'), c.var.caller.userId))) throw chatNotFound()
      return c.json({ ok: true })
    })
}
