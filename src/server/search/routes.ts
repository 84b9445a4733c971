import { Hono } from 'hono'
import { z } from 'zod'
import { checkShape } from '../../http/read-input.js'
import { MAX_QUERY_LENGTH } from '../../schema/search.js'
import type { Services, SignedInEnv } from '../routes/route-context.js'
import { CURSOR, searchHistory } from './search-history.js'

const SEARCH = z.object({
  q: z.string().max(MAX_QUERY_LENGTH, `must be at most ${MAX_QUERY_LENGTH} characters`),
  limit: z
    .string()
    .regex(/^([1-9]\d?|100)$/, 'must be a whole number from 1 to 100')
    .optional(),
  cursor: z.string().regex(CURSOR, 'must be the "nextCursor" of a search').optional(),
})

export function searchRoutes({ settings: { store } }: Services): Hono<SignedInEnv> {
  return new Hono<SignedInEnv>().get('/search', async (c) => {
    const { q: text, limit = 20, cursor } = checkShape(SEARCH, c.req.query())
    return c.json(await searchHistory(store, { userId: c.var.caller.userId, text, limit: Number(limit) }, cursor))
  })
}
