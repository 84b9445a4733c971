import type { MiddlewareHandler } from 'hono'
import { cors } from 'hono/cors'
import { ASST_ID_HEADER, USER_ID_HEADER } from '../schema/api.js'
import { refusal } from '../schema/errors.js'

/** Lets the pages of these origins call the server. Named origins may send cookies; `'*'` may not. */
export function allowOrigins(origins: string | string[]): MiddlewareHandler {
  const named = [origins].flat()
  const any = named.includes('*')
  return cors({
    origin: any ? '*' : named,
    credentials: !any,
    // With no `allowHeaders`, a page may send any: the `openai` client adds its own, and so do tracing libraries.
    exposeHeaders: [ASST_ID_HEADER, USER_ID_HEADER, 'Retry-After', 'Content-Disposition'],
    maxAge: 600,
  })
}

/** An `auth` function may read cookies, which a browser also sends with a form that another site posts. */
export function refuseForgedRequest({ method, headers }: Request, origins: string | string[] = []): void {
  if (method === 'GET' || headers.has('authorization')) return
  const fromElsewhere = /^(cross|same)-site$/.test(headers.get('sec-fetch-site') ?? '')
  if (fromElsewhere && ![origins].flat().includes(headers.get('origin') ?? '')) {
    throw refusal('forbidden', 'A page of another origin needs a bearer token, or its origin in the "cors" option.')
  }
}
