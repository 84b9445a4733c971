import { Hono } from 'hono'
import { createAuthenticator } from '../http/auth.js'
import { allowOrigins, refuseForgedRequest } from '../http/cross-origin.js'
import { errorResponse } from '../http/error-response.js'
import { createRateLimit } from '../http/rate-limit.js'
import { safeMessageOf } from '../models/llm/redact.js'
import { USER_ID_HEADER } from '../schema/api.js'
import { CHATS } from '../schema/chat.js'
import { refusal } from '../schema/errors.js'
import { exportRoutes } from './export/routes.js'
import { feedbackRoutes } from './feedback/routes.js'
import { fileRoutes } from './files/index.js'
import { Compactions } from './meter/compactions.js'
import type { ChatServerOptions } from './options.js'
import { queueRoutes } from './queue/routes.js'
import { chatRoutes } from './routes/chats.js'
import { feedRoutes } from './routes/feed.js'
import { recordRoutes } from './routes/records.js'
import type { Services, SignedInEnv } from './routes/route-context.js'
import { turnRoutes } from './routes/turns.js'
import { searchRoutes } from './search/routes.js'
import { settingsOf } from './settings.js'
import { shuttingDown, Turns } from './turn/turns.js'

export interface ChatServer {
  /** Answers a request to one of the `/api/…` routes. It never rejects. */
  fetch(request: Request): Promise<Response>
  /**
   * Refuses new turns, gives running ones `graceMs` (default 0) to finish, and stores the rest as `interrupted`. A summary
   * on request gets the same time. Then it ends all streams and closes the store.
   */
  close(options?: { graceMs?: number }): Promise<void>
}

/** The chat server. It returns at once; the store migrates on first use. */
export function createChatServer(options: ChatServerOptions): ChatServer {
  const settings = settingsOf(options)
  const authenticate = createAuthenticator(settings.auth)
  const countRequest = createRateLimit(settings.limits.requestsPerMinute, 'requests')
  const services: Services = {
    settings,
    turns: new Turns(settings),
    compactions: new Compactions(settings),
    openFeeds: new Map(),
  }
  let closing: Promise<void> | undefined
  let closed = false
  const endFeeds = (): void => {
    for (const endFeed of services.openFeeds.keys()) endFeed()
  }
  // Changes may have been missed. A client whose feed ends reads its queries again.
  const unsubscribe = settings.store.subscribe(() => {}, endFeeds)

  const app = new Hono<SignedInEnv>()
  if (settings.cors) app.use(allowOrigins(settings.cors))
  app.get('/api/health', async (c) => {
    if (closing) throw shuttingDown()
    await settings.store.get(CHATS, 'health').catch((error: unknown) => {
      settings.logger.error('turnwire: the store does not answer', { cause: safeMessageOf(error) })
      throw refusal('unavailable', 'The store does not answer.')
    })
    return c.json({ ok: true }, 200, { 'Cache-Control': 'no-store' })
  })
  app.use('/api/*', async (c, next) => {
    const caller = await authenticate(c.req.raw)
    refuseForgedRequest(c.req.raw, settings.cors)
    if (closed) throw shuttingDown()
    countRequest(caller.userId)
    await settings.toolbox.noteUser(caller)
    c.set('caller', caller)
    await next()
    c.res.headers.set(USER_ID_HEADER, encodeURIComponent(caller.userId))
    if (!c.res.headers.has('Cache-Control')) c.res.headers.set('Cache-Control', 'no-store')
  })
  app.route('/api/ai', searchRoutes(services))
  app.route('/api/ai', exportRoutes(services))
  app.route('/api/ai', feedbackRoutes(services))
  app.route('/api/ai/files', fileRoutes(settings))
  app.route('/api/ai/chats', queueRoutes(services))
  app.route('/api/ai/chats', chatRoutes(services))
  app.route('/api/ai', turnRoutes(services))
  app.route('/api/records', recordRoutes(services))
  app.route('/api/feed', feedRoutes(services))
  app.notFound(() => errorResponse(refusal('not_found', 'There is no such route.'), settings.logger))
  app.onError((error) => errorResponse(error, settings.logger))

  async function close(graceMs: number): Promise<void> {
    await Promise.all([services.turns.close(graceMs), services.compactions.close(graceMs)])
    closed = true
    endFeeds()
    unsubscribe()
    await settings.store.close()
  }

  return {
    async fetch(request) {
      // Hono would answer HEAD by running the GET route and dropping its body, which leaves a stream open for good.
      if (request.method === 'HEAD') return new Response(null, { status: 405 })
      // Not at creation, where some hosts allow no timer and no I/O.
      services.turns.upkeep.start()
      try {
        return await app.fetch(request)
      } catch (thrown) {
        // Hono handles only what is an `Error`.
        return errorResponse(thrown, settings.logger)
      }
    },
    close({ graceMs = 0 } = {}) {
      closing ??= close(graceMs)
      return closing
    },
  }
}
