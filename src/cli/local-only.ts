import { errorResponse } from '../http/error-response.js'
import { refusal } from '../schema/errors.js'

const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host']

/**
 * The refusal for an API request that is not from this machine's own pages or tools. The development sign-in gives a
 * token to whoever asks, and listening on loopback is not enough: another site's page can post to it, rebind its own
 * name to 127.0.0.1, and a tunnel can publish it.
 */
export function refuseOutsider({ headers }: Request): Response | undefined {
  const host = headers.get('host') ?? ''
  const origin = headers.get('origin')
  const isLocal = LOOPBACK.test(host) && !PROXY_HEADERS.some((name) => headers.has(name))
  const isOwnPage = (origin === null || origin === `http://${host}`) && headers.get('sec-fetch-site') !== 'cross-site'
  if (isLocal && isOwnPage) return undefined
  return errorResponse(
    refusal('forbidden', 'The development server answers only its own pages, on this machine.'),
    console,
  )
}
