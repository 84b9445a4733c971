import { Hono } from 'hono'
import { z } from 'zod'
import { checkShape, parseJson, readBody } from '../../http/read-input.js'
import type { Services, SignedInEnv } from './route-context.js'

const WRITE = z.object({ data: z.record(z.string(), z.unknown()) })
const QUERY = z.object({
  where: z
    .record(
      z.string(),
      z.union([z.string(), z.number(), z.boolean(), z.null()], 'must be text, a number, a boolean or null'),
    )
    .optional(),
  orderBy: z.string().optional(),
  orderDir: z.enum(['asc', 'desc']).optional(),
  limit: z
    .string()
    .regex(/^[1-9]\d*$/, 'must be a whole number of at least 1')
    .transform(Number)
    .optional(),
  cursor: z.string().optional(),
})

export function recordRoutes({ settings: { limits, records } }: Services): Hono<SignedInEnv> {
  return new Hono<SignedInEnv>()
    .get('/:collection', async (c) => {
      const { where, ...rest } = c.req.query()
      const query = checkShape(QUERY, { ...rest, where: where === undefined ? undefined : parseJson(where, '"where"') })
      return c.json(await records.list(c.var.caller, c.req.param('collection'), query))
    })
    .post('/:collection', async (c) => {
      const { data } = await readBody(c.req.raw, WRITE, limits.bodyBytes)
      return c.json({ record: await records.create(c.var.caller, c.req.param('collection'), data) })
    })
    .patch('/:collection/:recordId', async (c) => {
      const { data } = await readBody(c.req.raw, WRITE, limits.bodyBytes)
      return c.json({
        record: await records.update(c.var.caller, c.req.param('collection'), c.req.param('recordId'), data),
      })
    })
    .delete('/:collection/:recordId', async (c) => {
      await records.remove(c.var.caller, c.req.param('collection'), c.req.param('recordId'))
      return c.json({ ok: true })
    })
}
