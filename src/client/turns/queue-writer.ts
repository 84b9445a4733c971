import type { ChatError } from '../../schema/errors.js'
import { QUEUE, queuedId } from '../../schema/queue.js'
import type { DataRecord, RecordChange } from '../../schema/records.js'
import type { Queries } from '../records/queries.js'
import { type Api, toChatError } from '../requests/api.js'
import { backoffMs, isPassing, pause } from '../requests/backoff.js'
import { type Question, requestOf } from './question.js'

export interface WriterHost {
  api: Api
  queries: Queries
  isStored(userMessageId: string): boolean
  /** Reads the queue again. Resolves to whether that worked, and the chat is still open. */
  reread(): Promise<boolean>
  /** Whether new messages should stay in this tab for now. */
  holdsBack(): boolean
  onRefused(question: Question, error: ChatError): void
  onChange(): void
}

/** Brings a chat's queue on the server in line with what was done here: in order, and for as long as that takes. */
export class QueueWriter {
  /** What the server has not yet heard, by message id. Null is a removal. */
  readonly pending = new Map<string, Question | null>()
  /** The messages that this tab answers for. One that was removed stays, as it may be queued again under its id. */
  readonly own = new Set<string>()
  private isWriting = false
  /** The server stores no messages for this chat, so they wait here. */
  private isLocal = false

  constructor(private readonly host: WriterHost) {}

  async flush(chatId: string): Promise<void> {
    if (this.isWriting) return
    this.isWriting = true
    for (let failures = 0, next = this.next(); next; next = this.next()) {
      const [id, question] = next
      if (question && !this.host.isStored(id)) this.own.add(id)
      const error = await this.host.queries.write(this.send(chatId, id, question)).then(() => undefined, toChatError)
      // A conflict whose body was cut off does not say whether the message has gone out.
      if (error && (isPassing(error) || (error.status === 409 && error.code !== 'conflict'))) {
        await pause(backoffMs(failures++), new AbortController().signal)
        continue
      }
      failures = 0
      // The queue may still be loading, and until it has the message, this is the only place that does.
      if (question && !error && !this.host.isStored(id)) await this.host.reread()
      if (question && (error?.status === 403 || error?.status === 404)) this.isLocal = true
      else this.settle(id, question, error)
      this.host.onChange()
    }
    this.isWriting = false
  }

  private next(): [string, Question | null] | undefined {
    return [...this.pending].find(([, question]) => !question || !(this.isLocal || this.host.holdsBack()))
  }

  private async send(chatId: string, id: string, question: Question | null): Promise<RecordChange> {
    const path = `/api/ai/chats/${encodeURIComponent(chatId)}/queue/${encodeURIComponent(id)}`
    const options = question ? { method: 'PUT', body: requestOf(question) } : { method: 'DELETE' }
    const { record } = await this.host.api.json<{ record?: DataRecord }>(path, options)
    const collection = QUEUE
    return record ? { type: 'put', collection, record } : { type: 'remove', collection, recordId: queuedId(chatId, id) }
  }

  private settle(id: string, question: Question | null, error?: ChatError): void {
    const latest = this.pending.get(id)
    // It was changed again meanwhile, and that is still to be written.
    if (latest !== undefined && latest !== question) return
    this.pending.delete(id)
    // One that has left for a turn of its own is that turn's concern, unless another text went out in its place.
    if (question && error && (latest || 'sent' in error.details)) this.host.onRefused(question, error)
  }
}
