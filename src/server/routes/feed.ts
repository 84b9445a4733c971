import { Hono } from 'hono'
import type { SignedIn } from '../../http/auth.js'
import { type EventSource, eventOf, eventStream } from '../../http/event-stream.js'
import { refusal } from '../../schema/errors.js'
import type { FeedEvent } from '../../schema/records.js'
import type { Services, SignedInEnv } from './route-context.js'

/** A client this many characters behind is cut off. It reloads its queries when it returns, so nothing is lost. */
const MAX_BACKLOG = 8 * 2 ** 20
/** A feed ends with its token, or after this long, so that a changed role or a sign-out takes effect. */
const MAX_AGE_MS = 15 * 60_000

export function feedRoutes(services: Services): Hono<SignedInEnv> {
  return new Hono<SignedInEnv>().get('/', (c) => eventStream(c.req.raw, openFeed(services, c.var.caller)))
}

function openFeed({ openFeeds, settings: { limits, records } }: Services, caller: SignedIn): EventSource {
  if ([...openFeeds.values()].filter((userId) => userId === caller.userId).length >= limits.openFeeds) {
    throw refusal('rate_limited', `The limit is ${limits.openFeeds} open feeds. Close some windows.`, { retryAfter: 5 })
  }
  let backlog = eventOf({ type: 'ready' } satisfies FeedEvent)
  let open = true
  let wake: (() => void) | undefined

  const unsubscribe = records.subscribe(caller, (changes) => {
    backlog += eventOf({ type: 'changes', changes } satisfies FeedEvent)
    if (backlog.length > MAX_BACKLOG) {
      backlog = ''
      close()
    }
    wake?.()
  })
  const expiry = setTimeout(close, Math.min(MAX_AGE_MS, (caller.expiresAt ?? Number.POSITIVE_INFINITY) - Date.now()))
  openFeeds.set(close, caller.userId)

  function close(): void {
    open = false
    unsubscribe()
    clearTimeout(expiry)
    openFeeds.delete(close)
    wake?.()
  }

  return {
    async next() {
      if (open && backlog === '')
        await new Promise<void>((resolve) => {
          wake = resolve
        })
      const events = backlog
      backlog = ''
      return events || null
    },
    close,
  }
}
