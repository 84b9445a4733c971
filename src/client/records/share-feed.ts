// A browser opens six HTTP/1.1 connections to a host, so a feed in every tab would starve the seventh. One tab leads:
// it holds the feed and relays it. Web Locks would elect it, but pages on plain http don't have them.
import { newId } from '../../schema/ids.js'
import type { FeedEvent } from '../../schema/records.js'

type OpenFeed = (onEvent: (event: FeedEvent) => void) => () => void

type TabMessage =
  /** Followers ask and the leader answers, because a hidden tab's timers are throttled but its messages are not. */
  | { type: 'anyone' }
  | { type: 'resigned' }
  /** `connection` names the leader's latest connection; a new one means that events may have been missed. */
  | { type: 'leading'; term: string; connection?: string; event?: FeedEvent }

const FIRST_ANSWER_MS = 150
const ANSWER_MS = 1500
const ASK_EVERY_MS = 3000

/** Joins the tabs that share the feed called `name`. Gives the function that leaves them. */
export function shareFeed(name: string, open: OpenFeed, onEvent: (event: FeedEvent) => void): () => void {
  const channel = new BroadcastChannel(name)
  const post = (message: TabMessage): void => channel.postMessage(message)
  let leading: { term: string; close: () => void } | undefined
  let connection: string | undefined
  let timer: ReturnType<typeof setTimeout> | undefined

  function after(ms: number, next: () => void): void {
    clearTimeout(timer)
    timer = setTimeout(next, ms)
  }

  function ask(patienceMs: number): void {
    post({ type: 'anyone' })
    after(patienceMs, lead)
  }

  function lead(): void {
    const term = `${Date.now()} ${newId()}`
    connection = undefined
    const close = open((event) => {
      if (event.type === 'ready') connection = newId()
      post({ type: 'leading', term, connection, event: event.type === 'ready' ? undefined : event })
      onEvent(event)
    })
    leading = { term, close }
    post({ type: 'leading', term })
  }

  function stepDown(): void {
    leading?.close()
    leading = undefined
  }

  function follow(leader: Extract<TabMessage, { type: 'leading' }>): void {
    stepDown()
    after(ASK_EVERY_MS, () => ask(ANSWER_MS))
    if (leader.connection && leader.connection !== connection) {
      connection = leader.connection
      onEvent({ type: 'ready' })
    }
    if (leader.event) onEvent(leader.event)
  }

  function resign(): void {
    if (leading) post({ type: 'resigned' })
    stepDown()
    // For a page that comes back from the back-forward cache.
    after(ANSWER_MS, () => ask(FIRST_ANSWER_MS))
  }

  channel.onmessage = ({ data }: MessageEvent<TabMessage>) => {
    // Of two leaders the later one stays: the earlier was probably frozen.
    if (data.type === 'leading' && (!leading || data.term > leading.term)) follow(data)
    else if (leading) post({ type: 'leading', term: leading.term, connection })
    else if (data.type === 'resigned') after(Math.random() * FIRST_ANSWER_MS, lead)
  }
  const listening = new AbortController()
  addEventListener('pagehide', resign, { signal: listening.signal })
  ask(FIRST_ANSWER_MS)

  return () => {
    resign()
    clearTimeout(timer)
    listening.abort()
    channel.close()
  }
}
