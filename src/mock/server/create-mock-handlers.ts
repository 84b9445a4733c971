import type { ChatServer } from '../../server/index.js'
import { createMockServer } from './create-mock-server.js'
import { BALANCE_PATH, SIGN_IN_PATH } from './development-routes.js'

// biome-ignore lint/suspicious/noTsIgnore: it is an error only where msw is absent
/** @ts-ignore msw is optional, and these declarations must compile without it. */
type RequestHandler = import('msw').RequestHandler

// msw is an optional peer: the rest of this entry point works without it.
const msw = await import('msw').catch(() => undefined)

const ROUTES = ['/api/ai/*', '/api/records/*', '/api/feed', '/v1/ai/*', SIGN_IN_PATH, BALANCE_PATH]

/** msw handlers that answer turnwire's routes, on any origin, from `server`. The app's other routes are left alone. */
export function createMockHandlers(server: Pick<ChatServer, 'fetch'> = createMockServer()): RequestHandler[] {
  if (!msw) throw new Error('createMockHandlers needs the package "msw". Install it with: npm install --save-dev msw')
  return ROUTES.map((route) => msw.http.all(`*${route}`, ({ request }) => server.fetch(request)))
}
