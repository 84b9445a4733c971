import { Hono } from 'hono'
import { z } from 'zod'
import { checkShape } from '../../http/read-input.js'
import { chatNotFound, getChat, loadMessages } from '../history.js'
import type { Services, SignedInEnv } from '../routes/route-context.js'
import { contentDisposition } from './content-disposition.js'
import { type ExportedChat, exportedChat } from './exported-chat.js'
import { toMarkdown } from './to-markdown.js'

const EXPORT = z.object({ format: z.enum(['markdown', 'json'], 'must be "markdown" or "json"').default('markdown') })

const FORMATS = {
  markdown: { extension: 'md', type: 'text/markdown', write: toMarkdown },
  json: { extension: 'json', type: 'application/json', write: (chat: ExportedChat) => JSON.stringify(chat, null, 2) },
}

export function exportRoutes({ settings: { store } }: Services): Hono<SignedInEnv> {
  return new Hono<SignedInEnv>().get('/chats/:id/export', async (c) => {
    const { extension, type, write } = FORMATS[checkShape(EXPORT, c.req.query()).format]
    const { userId } = c.var.caller
    const chat = await getChat(store, c.req.param('id'), userId)
    if (!chat) throw chatNotFound()
    return c.body(write(exportedChat(chat, await loadMessages(store, chat.recordId, userId))), 200, {
      'Content-Type': `${type}; charset=utf-8`,
      'Content-Disposition': contentDisposition(chat.title, extension),
      'X-Content-Type-Options': 'nosniff',
    })
  })
}
