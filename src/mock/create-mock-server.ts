import type { LanguageModel } from 'ai'
import { Hono } from 'hono'
import { SignJWT } from 'jose'
import { z } from 'zod'
import { secretKey } from '../http/auth.js'
import { allowOrigins } from '../http/cross-origin.js'
import { errorResponse } from '../http/error-response.js'
import { readBody } from '../http/read-input.js'
import { newId } from '../schema/ids.js'
import { MAX_KEY_LENGTH } from '../schema/limits.js'
import { SMALL_MODEL } from '../schema/models.js'
import {
  ALLOWED_MODELS,
  type ChatServer,
  type ChatServerOptions,
  createChatServer,
  memoryStore,
  type Store,
} from '../server/index.js'
import { clockTool } from './clock-tool.js'
import { mockModel } from './mock-model.js'
import { TASKS_SCHEMA } from './sample-collection.js'

export interface MockServerOptions extends Partial<Omit<ChatServerOptions, 'auth'>> {
  /** The one model behind every id in `ALLOWED_MODELS`, unless `models` is given. @default mockModel() */
  model?: LanguageModel
  /** Signs the development tokens. Random by default, so that they end with the server. */
  secret?: string
}

export interface MockServer extends ChatServer {
  /** For seeding and checking history with the helpers of `turnwire/server`. The default user is `demo`. */
  store: Store
}

/** A model with room for a few long answers only, to show compaction. */
const SMALL_WINDOW = 1800

const SIGN_IN = z.object({ user: z.string().min(1).max(MAX_KEY_LENGTH).default('demo'), role: z.string().optional() })
const SIGN_IN_BYTES = 4096

/**
 * The real server with a scripted model, a `tasks` collection, and `POST /api/auth/token`, which signs anybody in as
 * anybody. Never let it be reached from outside your machine.
 */
export function createMockServer(options: MockServerOptions = {}): MockServer {
  const { model = mockModel(), secret = newId() + newId(), store = memoryStore(), schemas = [], ...rest } = options
  const server = createChatServer({
    models: {
      ...Object.fromEntries(Object.keys(ALLOWED_MODELS).map((id) => [id, model])),
      ...(!options.model && { [SMALL_MODEL]: mockModel({ contextWindow: SMALL_WINDOW }) }),
    },
    tools: (builtIn) => ({ ...builtIn, clock: clockTool }),
    ...rest,
    store,
    auth: { secret },
    schemas: schemas.some(({ name }) => name === TASKS_SCHEMA.name) ? schemas : [...schemas, TASKS_SCHEMA],
  })

  const signIn = new Hono()
  if (options.cors) signIn.use(allowOrigins(options.cors))
  signIn.onError((error) => errorResponse(error, options.logger ?? console))
  signIn.post('*', async (c) => {
    const { user, role } = await readBody(c.req.raw, SIGN_IN, SIGN_IN_BYTES)
    const jwt = new SignJWT({ role }).setProtectedHeader({ alg: 'HS256' }).setSubject(user).setExpirationTime('1h')
    return c.json({ token: await jwt.sign(await secretKey(secret)) }, 200, { 'Cache-Control': 'no-store' })
  })

  return {
    store,
    fetch: async (request) => (new URL(request.url).pathname === '/api/auth/token' ? signIn : server).fetch(request),
    close: server.close,
  }
}
