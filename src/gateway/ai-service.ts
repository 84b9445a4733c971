import { Hono } from 'hono'
import { createAuthenticator } from '../http/auth.js'
import { allowOrigins, refuseForgedRequest } from '../http/cross-origin.js'
import { errorResponse } from '../http/error-response.js'
import { loggerOf } from '../http/logger.js'
import { createRateLimit } from '../http/rate-limit.js'
import { refusal } from '../schema/errors.js'
import { Billing } from './billing/billing.js'
import { hopRoutes } from './hop/hop-routes.js'
import type { JobMessage } from './jobs/image-job.js'
import { imageRoutes } from './jobs/image-routes.js'
import { JobWorker } from './jobs/job-worker.js'
import { ModelRegistry } from './model-registry.js'
import { type AIServiceOptions, limitsOf } from './options.js'
import type { AIModel } from './provider/model.js'
import { asOpenAIError, completionRoutes } from './routes/completions.js'
import { generationRoutes } from './routes/generation.js'
import { type GatewayEnv, refuseIfClosing, type Services } from './services.js'
import { within } from './within.js'

/** How long closing waits for an action that ignores its signal. */
const CLOSE_GRACE_MS = 5000

/** The gateway. It keeps the providers' keys, serves their models under `/v1/ai/`, and bills each call. */
export class AIService {
  readonly #services: Services
  readonly #jobs: JobWorker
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
      billing: new Billing({ store, balance: options.balance, logger, leaseMs: options.reservation_lease_ms }),
      calls: new Set(),
      closing: this.#closing.signal,
    }
    this.#services = services
    this.#admitCallers(options)
    this.#jobs = new JobWorker(services, options)
    services.billing.start()

    const app = this.#app
    app.route('/v1/ai', generationRoutes(services))
    app.route('/v1/ai', completionRoutes(services))
    app.route('/v1/ai', imageRoutes(services, this.#jobs))
    app.route('/', hopRoutes(services))
    app.notFound(() => errorResponse(refusal('not_found', 'There is no such route.'), logger))
    app.onError((error, c) => {
      const response = errorResponse(error, logger)
      return c.req.path === '/v1/ai/chat/completions' ? asOpenAIError(response) : response
    })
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

  /** Runs one step of an image job, for the consumer of an app's own `queue`. If it rejects, deliver the message again. */
  runJob(message: JobMessage): Promise<void> {
    return this.#jobs.run(message)
  }

  /** Refuses new calls, aborts the running ones and charges them. The store stays open. */
  async close(): Promise<void> {
    const { calls, billing } = this.#services
    this.#closing.abort()
    await Promise.all([this.#jobs.close(), within(CLOSE_GRACE_MS, Promise.all(calls))])
    await billing.close()
  }

  #admitCallers({ auth, cors }: AIServiceOptions): void {
    const { limits, closing } = this.#services
    const authenticate = createAuthenticator(auth)
    const countRequest = createRateLimit(limits.requestsPerMinute, 'requests')
    if (cors) this.#app.use(allowOrigins(cors))
    this.#app.use('/v1/ai/*', async (c, next) => {
      const { userId, role } = await authenticate(c.req.raw)
      refuseForgedRequest(c.req.raw, cors)
      refuseIfClosing(this.#services)
      countRequest(userId)
      c.set('user', { user_id: userId, role })
      c.set('signal', AbortSignal.any([c.req.raw.signal, closing]))
      await next()
      if (!c.res.headers.has('Cache-Control')) c.header('Cache-Control', 'no-store')
    })
  }
}
