import type { EventSource } from '../../http/event-stream.js'
import { refusal } from '../../schema/errors.js'
import type { Store, StoreChange } from '../../store/store.js'
import { DONE, eventsOf, type LogRange, pastTheEnd } from '../turn/turn-log.js'
import { getLogHead, logOf, readLogTail } from './stored-log.js'

/** A reader looks again this often even if it has heard of no change, since a notification can be lost. */
const POLL_MS = 1000

/** Reads turns from the store: those that are over, and those that another process runs. */
export class LogReaders {
  private readonly readers = new Set<{ asstId: string; wake(): void }>()
  private closed = false

  constructor(private readonly store: Store) {}

  hear(changes: StoreChange[]): void {
    if (this.readers.size === 0) return
    const changed = new Set(
      changes.map(({ collection, before, after }) => logOf(collection, (after ?? before)?.recordId ?? '')),
    )
    for (const reader of this.readers) if (changed.has(reader.asstId)) reader.wake()
  }

  /** Cuts every stream. Clients resume on another server. */
  close(): void {
    this.closed = true
    for (const reader of this.readers) reader.wake()
  }

  async open(asstId: string, { after, wait }: LogRange): Promise<EventSource> {
    let sent = after
    let open = true
    let isStale = false
    let resume = (): void => {}
    const wake = (): void => {
      isStale = true
      resume()
    }

    const read = async (): Promise<string> => {
      isStale = false
      // The head first: if it has ended, the batches that are read next are all there are.
      const head = await getLogHead(this.store, asstId)
      const tail = await readLogTail(this.store, asstId, Math.max(0, sent - 1))
      if (!head || tail.after > sent) throw refusal('turn_log_expired', LOG_EXPIRED)
      const total = tail.after + tail.chunks.length
      // The numbers of lost chunks went to those that closed the turn; the last of them must still arrive.
      if (head.recovered) sent = Math.min(sent, total - 1)
      if (head.ended && sent > total) throw pastTheEnd()
      const events = eventsOf(tail.chunks.slice(sent - tail.after), sent)
      sent = Math.max(sent, total)
      open &&= wait && !head.ended
      return head.ended ? events + DONE : events
    }

    let events = await read()
    const reader = { asstId, wake }
    this.readers.add(reader)
    return {
      next: async () => {
        while (events === '' && open && !this.closed) {
          const timer = setTimeout(wake, POLL_MS)
          if (!isStale)
            await new Promise<void>((resolve) => {
              resume = resolve
            })
          clearTimeout(timer)
          // A failure cuts the stream, and the client's next attempt is told the cause.
          if (open && !this.closed)
            events = await read().catch(() => {
              open = false
              return ''
            })
        }
        const due = events
        events = ''
        return due || null
      },
      close: () => {
        open = false
        this.readers.delete(reader)
        wake()
      },
    }
  }
}

export const LOG_EXPIRED = 'This turn is over and its log is gone. Read it from the start.'
