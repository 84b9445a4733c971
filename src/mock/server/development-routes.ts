import { Hono } from 'hono'
import { SignJWT } from 'jose'
import { z } from 'zod'
import { createAuthenticator, secretKey } from '../../http/auth.js'
import { allowOrigins } from '../../http/cross-origin.js'
import { errorResponse } from '../../http/error-response.js'
import { readBody } from '../../http/read-input.js'
import { refusal } from '../../schema/errors.js'
import { MAX_KEY_LENGTH } from '../../schema/limits.js'
import type { ChatServerOptions } from '../../server/index.js'
import type { Balances } from './balances.js'

export const SIGN_IN_PATH = '/api/auth/token'
export const BALANCE_PATH = '/api/mock/balance'
export const MOST_CREDITS = 1e9

const SIGN_IN = z.object({ user: z.string().min(1).max(MAX_KEY_LENGTH).default('demo'), role: z.string().optional() })
const BALANCE = z.object({ credits: z.number().min(0).max(MOST_CREDITS) })
const BODY_BYTES = 4096
const NO_STORE = { 'Cache-Control': 'no-store' }

/** What no real server has: anybody may sign in as anybody, and choose their own balance. */
export function developmentRoutes(
  secret: string,
  balances: Balances,
  { cors, logger = console }: Pick<ChatServerOptions, 'cors' | 'logger'>,
): Hono {
  const authenticate = createAuthenticator({ secret })
  const routes = new Hono()
  if (cors) routes.use(allowOrigins(cors))
  return routes
    .onError((error) => errorResponse(error, logger))
    .notFound(() => errorResponse(refusal('not_found', 'There is no such route.'), logger))
    .post(SIGN_IN_PATH, async (c) => {
      const { user, role } = await readBody(c.req.raw, SIGN_IN, BODY_BYTES)
      const jwt = new SignJWT({ role }).setProtectedHeader({ alg: 'HS256' }).setSubject(user).setExpirationTime('1h')
      return c.json({ token: await jwt.sign(await secretKey(secret)) }, 200, NO_STORE)
    })
    .get(BALANCE_PATH, async (c) => {
      const { userId } = await authenticate(c.req.raw)
      return c.json({ credits: await balances.publish(userId) }, 200, NO_STORE)
    })
    .post(BALANCE_PATH, async (c) => {
      const { userId } = await authenticate(c.req.raw)
      const { credits } = await readBody(c.req.raw, BALANCE, BODY_BYTES)
      return c.json({ credits: await balances.set(userId, credits) }, 200, NO_STORE)
    })
}
