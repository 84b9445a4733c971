import { Hono } from 'hono'
import { z } from 'zod'
import { readBody } from '../../http/read-input.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import type { Services, SignedInEnv } from '../routes/route-context.js'
import { storeFeedback } from './feedback.js'

const RATING = z.object({ rating: z.enum(['up', 'down'], 'must be "up", "down" or null').nullable() })

export function feedbackRoutes({ settings: { store, limits, logger, onFeedback } }: Services): Hono<SignedInEnv> {
  return new Hono<SignedInEnv>().put('/messages/:id/feedback', async (c) => {
    const { rating } = await readBody(c.req.raw, RATING, limits.bodyBytes)
    const messageId = c.req.param('id')
    const feedback = await storeFeedback(store, { userId: c.var.caller.userId, messageId, rating })
    try {
      // Awaited, because some hosts end all work with the response.
      if (feedback) await onFeedback?.(feedback)
    } catch (error) {
      logger.error('turnwire: onFeedback failed', { messageId, cause: safeMessageOf(error) })
    }
    return c.json({ ok: true })
  })
}
