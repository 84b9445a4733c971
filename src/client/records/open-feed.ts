import type { FeedEvent } from '../../schema/records.js'
import { parseChunk } from '../../wire/parse-sse-line.js'
import { readEvents } from '../../wire/read-events.js'
import { eventStreamOf } from '../../wire/response-error.js'
import { type Api, toChatError } from '../requests/api.js'
import { backoffMs, pause } from '../requests/backoff.js'

/** Holds the change feed open, reconnecting for as long as it takes. Gives the function that closes it. */
export function openFeed(api: Api, onEvent: (event: FeedEvent) => void): () => void {
  const controller = new AbortController()
  const { signal } = controller

  async function run(): Promise<void> {
    let failures = 0
    let signedOut = false
    while (!signal.aborted) {
      try {
        const body = await eventStreamOf(await api.request('/api/feed', { signal }))
        for await (const events of readEvents(body, signal)) {
          for (const event of events.map(parseChunk)) {
            if (signal.aborted || (event?.type !== 'ready' && event?.type !== 'changes')) continue
            failures = 0
            signedOut = false
            onEvent(event as FeedEvent)
          }
        }
      } catch (error) {
        // Once signed out, have the queries reload: they are refused too, and drop what they hold.
        const refused = toChatError(error).status === 401
        if (refused && !signedOut && !signal.aborted) onEvent({ type: 'ready' })
        signedOut ||= refused
      }
      await pause(backoffMs(failures++), signal)
    }
  }

  void run()
  return () => controller.abort()
}
