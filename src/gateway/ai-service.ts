import { Hono } from 'hono'
import { createAuthenticator } from '../http/auth.js'
import { allowOrigins, refuseForgedRequest } from '../http/cross-origin.js'
import { errorResponse } from '../http/error-response.js'
import { loggerOf } from '../http/logger.js'
import { createRateLimit } from '../http/rate-limit.js'
import { refusal } from '../schema/errors.js'
import { ModelRegistry } from './model-registry.js'
import { type AIServiceOptions, limitsOf } from './options.js'
import type { AIModel } from './provider/model.js'
import type { GatewayEnv, Services } from './services.js'

/** The gateway. It keeps the providers' keys, serves their models under `/v1/ai/`, and bills each call. */
export class AIService {
  readonly #services: Services
  readonly #app = new Hono<GatewayEnv>()
  readonly #closing = new AbortController()

  constructor(options: AIServiceOptions) {
    const { store, env = {} } = options
    if (typeof store?.transaction !== 'function') {
      throw new TypeError('AIService: "store" needs memoryStore() or sqliteStore(path).')
    }
    const logger = loggerOf(options.logger)
    const services: Services = {
      store,
      env,
      logger,
      limits: limitsOf(options.limits),
      models: new ModelRegistry(),
      closing: this.#closing.signal,
    }
    this.#services = services
    this.#admitCallers(options)

    const app = this.#app
    app.notFound(() => errorResponse(refusal('not_found', 'There is no such route.'), logger))
    app.onError((error) => errorResponse(error, logger))
  }

  /** Adds models. An id can be used once. */
  use(...models: (AIModel | readonly AIModel[])[]): this {
    for (const model of models.flat()) this.#services.models.add(model)
    return this
  }

  /** Answers a request to one of the `/v1/ai/…` routes. It never rejects, and may be passed on by itself. */
  readonly fetch = async (request: Request): Promise<Response> => {
    try {
      return await this.#app.fetch(request)
    } catch (thrown) {
      // Hono handles only what is an `Error`.
      return errorResponse(thrown, this.#services.logger)
    }
  }

  /** Refuses new calls, aborts the running ones and charges them. The store stays open. */
  async close(): Promise<void> {
    this.#closing.abort()
  }

  #admitCallers({ auth, cors }: AIServiceOptions): void {
    const { limits, closing } = this.#services
    const authenticate = createAuthenticator(auth)
    const countRequest = createRateLimit(limits.requestsPerMinute, 'requests')
    if (cors) this.#app.use(allowOrigins(cors))
    this.#app.use('/v1/ai/*', async (c, next) => {
      const { userId, role } = await authenticate(c.req.raw)
      refuseForgedRequest(c.req.raw, cors)
      if (closing.aborted) throw refusal('unavailable', 'The gateway is shutting down. Try again.')
      countRequest(userId)
      c.set('user', { user_id: userId, role })
      c.set('signal', AbortSignal.any([c.req.raw.signal, closing]))
      await next()
      if (!c.res.headers.has('Cache-Control')) c.header('Cache-Control', 'no-store')
    })
  }
}
