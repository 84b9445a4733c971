import { Hono } from 'hono'
import { z } from 'zod'
import { readBody, readBytes } from '../../http/read-input.js'
import { refusal } from '../../schema/errors.js'
import { PIECE_BYTES } from '../../schema/files.js'
import type { SignedInEnv } from '../routes/route-context.js'
import { encodingNamed } from './detect-encoding.js'
import { fileResponse } from './file-response.js'
import { type FileSettings, requireAttachments } from './file-settings.js'
import { receivePiece, startUpload } from './receive-file.js'
import { removeFile } from './remove-files.js'
import { attachmentOf, FILES, fileNotFound, getFile, getWholeFile } from './stored-file.js'

const NEW_FILE = z.object({ filename: z.string(), size: z.int().nonnegative() })
const CORRECTION = z.object({
  encoding: z.string().refine(encodingNamed, 'must be an encoding that TextDecoder knows'),
})
const JSON_BYTES = 16_384

/** Where attachments are switched off, files from before can still be read and removed. */
export function fileRoutes({ store, attachments }: FileSettings): Hono<SignedInEnv> {
  return new Hono<SignedInEnv>()
    .get('/', (c) => c.json({ limits: attachments || null }))
    .post('/', async (c) => {
      const limits = requireAttachments(attachments)
      const file = await readBody(c.req.raw, NEW_FILE, JSON_BYTES)
      return c.json({ fileId: await startUpload(store, limits, { ...file, userId: c.var.caller.userId }) })
    })
    .put('/:id/pieces/:index{[0-9]+}', async (c) => {
      const limits = requireAttachments(attachments)
      const before = await getFile(store, c.req.param('id'), c.var.caller.userId)
      if (!before) throw fileNotFound()
      const index = Number(c.req.param('index'))
      if (index * PIECE_BYTES >= before.size)
        throw refusal('invalid_request', 'This piece is past the end of the file.')
      const file = await receivePiece(store, limits, before, index, await readBytes(c.req.raw, PIECE_BYTES))
      return c.json({ attachment: file.state === 'uploading' ? null : attachmentOf(file) })
    })
    .get('/:id', async (c) => {
      const file = await getWholeFile(store, c.req.param('id'), c.var.caller.userId)
      if (!file) throw fileNotFound()
      return fileResponse(store, file)
    })
    .patch('/:id', async (c) => {
      const encoding = encodingNamed((await readBody(c.req.raw, CORRECTION, JSON_BYTES)).encoding)
      const attachment = await store.transaction(async (tx) => {
        const file = await getWholeFile(tx, c.req.param('id'), c.var.caller.userId)
        if (!file) throw fileNotFound()
        if (!file.encoding) throw refusal('invalid_request', 'Only a text file has an encoding.')
        if (file.state === 'sent')
          throw refusal('conflict', 'The file has been sent. Attach it again to change its encoding.')
        await tx.update(FILES, file.fileId, { encoding })
        return attachmentOf({ ...file, encoding })
      })
      return c.json({ attachment })
    })
    .delete('/:id', async (c) => {
      await store.transaction(async (tx) => {
        const file = await getFile(tx, c.req.param('id'), c.var.caller.userId)
        if (!file) throw fileNotFound()
        if (file.state === 'sent') throw refusal('conflict', 'The file has been sent. It is deleted with its chat.')
        await removeFile(tx, file)
      })
      return c.json({ ok: true })
    })
}
