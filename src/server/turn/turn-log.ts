import type { UIMessageChunk } from 'ai'
import type { EventSource } from '../../http/event-stream.js'
import { type ChatError, refusal } from '../../schema/errors.js'
import type { Batch } from '../durable/stored-log.js'

export interface LogRange {
  /** The number of the last event that the reader has; 0 for none. */
  after: number
  /** Whether to go on to the turn's end, or stop at what is there now. */
  wait: boolean
}

export const DONE = 'data: [DONE]\n\n'
/** The most that one read takes, and so the most that is buffered for a slow reader. */
const CHUNKS_PER_READ = 1000

export function eventsOf(chunks: string[], after: number): string {
  return chunks.map((json, at) => `id: ${after + at + 1}\ndata: ${json}\n\n`).join('')
}

export function pastTheEnd(): ChatError {
  return refusal('invalid_request', 'Last-Event-ID is past the last event of this turn.')
}

/** A turn's chunks, numbered from 1. The turn writes at the model's pace, and any number of readers at their own. */
export class TurnLog {
  /** Set by the writer that keeps this log. */
  storeNow?: () => Promise<void>
  private readonly chunks: string[] = []
  private readonly waiting = new Set<() => void>()
  private stored = 0
  /** How many chunks may be stored. What closes a stream is stored by the commit or not at all. */
  private storable = Number.POSITIVE_INFINITY

  private get ended(): boolean {
    return this.storable < this.chunks.length
  }

  append(chunk: UIMessageChunk): void {
    this.chunks.push(JSON.stringify(chunk))
    for (const resolve of this.waiting) resolve()
    this.waiting.clear()
  }

  end(closing: UIMessageChunk): void {
    this.storable = this.chunks.length
    this.append(closing)
  }

  unstored(): Batch {
    return { after: this.stored, chunks: this.chunks.slice(this.stored, this.storable) }
  }

  markStored({ after, chunks }: Batch): void {
    this.stored = after + chunks.length
  }

  read({ after, wait }: LogRange, onClose?: () => void): EventSource {
    if (after > this.chunks.length) throw pastTheEnd()
    let sent = after
    let open = true
    return {
      next: async () => {
        while (open && wait && sent >= this.chunks.length && !this.ended) {
          await new Promise<void>((resolve) => this.waiting.add(resolve))
        }
        if (!open) return null
        const due = this.chunks.slice(sent, sent + CHUNKS_PER_READ)
        const events = eventsOf(due, sent)
        sent += due.length
        if (sent < this.chunks.length) return events
        open = wait && !this.ended
        return this.ended ? events + DONE : events || null
      },
      close() {
        open = false
        onClose?.()
      },
    }
  }
}
