// FOR DEVELOPMENT ONLY. Delete this file once your app signs its users in.
import { type ChatServer, type ChatServerOptions, createChatServer } from 'turnwire/server'

const LOOPBACK = /^(https?:\/\/)?(localhost|(::ffff:)?127\.0\.0\.1|::1|\[::1\])(:\d+)?$/

/** A chat server that takes whoever calls from this machine for the user `developer`. It throws in production. */
export function withDevelopmentSignIn(options: Omit<ChatServerOptions, 'auth'>): ChatServer {
  if (process.env.NODE_ENV === 'production') throw new Error('Set JWT_SECRET: production has no development sign-in.')
  console.warn('DEVELOPMENT SIGN-IN: everyone on this machine is the user "developer" until JWT_SECRET is set.')

  const chat = createChatServer({ ...options, auth: (request) => (isLocal(request) ? { userId: 'developer' } : null) })
  return {
    close: chat.close,
    async fetch(request) {
      const wantsToken = new URL(request.url).pathname === '/api/auth/token' && isLocal(request)
      return wantsToken ? Response.json({ token: 'development' }) : chat.fetch(request)
    },
  }
}

/**
 * Keeps out other sites' pages, and what a proxy or a tunnel passes on. A program can forge these headers, so the
 * server must also listen on 127.0.0.1 alone.
 */
function isLocal({ headers }: Request): boolean {
  const others = ['origin', 'x-forwarded-host', 'x-forwarded-for'].flatMap(
    (name) => headers.get(name)?.split(',') ?? [],
  )
  return (
    [headers.get('host') ?? '', ...others].every((place) => LOOPBACK.test(place.trim())) &&
    !headers.has('forwarded') &&
    headers.get('sec-fetch-site') !== 'cross-site'
  )
}
