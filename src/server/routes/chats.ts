import { Hono } from 'hono'
import { z } from 'zod'
import { readBody } from '../../http/read-input.js'
import { CHATS } from '../../schema/chat.js'
import { refusal } from '../../schema/errors.js'
import { switchBranch } from '../branches/switch-branch.js'
import { chatNotFound, createChat, deleteChatCascade, getChat } from '../history.js'
import { checkTitle } from '../title.js'
import type { Services, SignedInEnv } from './route-context.js'

const NEW_CHAT = z.object({ title: z.string().optional() })
const CHANGE = z.object({ title: z.string().optional(), pinned: z.boolean().optional() })
const BRANCH = z.object({ messageId: z.string(), index: z.number().int().min(0) })

export function chatRoutes({ settings, compactions }: Services): Hono<SignedInEnv> {
  const { store, limits } = settings

  return new Hono<SignedInEnv>()
    .post('/', async (c) => {
      const { title } = await readBody(c.req.raw, NEW_CHAT, limits.bodyBytes)
      return c.json({
        chat: await createChat(store, c.var.caller.userId, title?.trim() ? { title: checkTitle(title) } : {}),
      })
    })
    .patch('/:id', async (c) => {
      const { title, pinned } = await readBody(c.req.raw, CHANGE, limits.bodyBytes)
      if (title === undefined && pinned === undefined)
        throw refusal('invalid_request', 'The body needs a "title", "pinned" or both.')
      const patch = {
        ...(title !== undefined && { title: checkTitle(title) }),
        ...(pinned !== undefined && { pinned: pinned || undefined }),
      }
      await store.transaction(async (tx) => {
        if (!(await getChat(tx, c.req.param('id'), c.var.caller.userId))) throw chatNotFound()
        // Pinning leaves a chat's place among the recent ones.
        await tx.update(CHATS, c.req.param('id'), patch, { quiet: title === undefined })
      })
      return c.json({ ok: true })
    })
    .delete('/:id', async (c) => {
      if (!(await deleteChatCascade(store, c.req.param('id'), c.var.caller.userId))) throw chatNotFound()
      return c.json({ ok: true })
    })
    .post('/:id/branch', async (c) => {
      const body = await readBody(c.req.raw, BRANCH, limits.bodyBytes)
      const choice = { ...body, chatId: c.req.param('id'), userId: c.var.caller.userId }
      return c.json({ ok: true, messageId: await store.transaction((tx) => switchBranch(tx, choice)) })
    })
    .post('/:id/compact', async (c) => {
      return c.json({ ok: true, compacted: await compactions.start(c.var.caller, c.req.param('id')) })
    })
}
