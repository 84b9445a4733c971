import type { RunningTurn } from '../../schema/api.js'
import { CHATS, MESSAGES, TURNS } from '../../schema/chat.js'
import { QUEUE, type QueuedMessage } from '../../schema/queue.js'
import type { DataRecord } from '../../schema/records.js'
import type { QueryState, QueryWindow } from '../records/live-query.js'
import type { Queries } from '../records/queries.js'

/** `isOpening`: it was there when the chat opened, so it may be this user's own, from before a reload. */
interface RowsListener {
  onRows(): void
  onRunning(turn: RunningTurn | undefined, isOpening: boolean): void
  onQueue(isOpening: boolean): void
}

/** Even, so that a page holds whole pairs. */
const MESSAGES_PER_PAGE = 50

/** What the server holds of one chat: its row, its messages, its running turn and its queue. */
export class SessionRows {
  isLive = false
  private windows?: Record<'chat' | 'messages' | 'running' | 'queue', QueryWindow>

  /** Keeps them current until the result is called. */
  watch(queries: Queries, chatId: string, listener: RowsListener): () => void {
    const where = { chatId }
    const chat = queries.get(CHATS, { where: { recordId: chatId } })
    const messages = queries.get(MESSAGES, { where, orderDir: 'desc', limit: MESSAGES_PER_PAGE, grows: true })
    const running = queries.get(TURNS, { where: { recordId: chatId } })
    const queue = queries.get(QUEUE, { where })
    this.windows = { chat, messages, running, queue }
    this.isLive = true
    const stops = [
      chat.watch(listener.onRows),
      messages.watch(listener.onRows),
      watchFromOpening(running, (isOpening) =>
        listener.onRunning(running.getSnapshot().records[0]?.data as RunningTurn | undefined, isOpening),
      ),
      watchFromOpening(queue, listener.onQueue),
    ]
    listener.onRows()
    return () => {
      this.isLive = false
      for (const stop of stops) stop()
    }
  }

  get chat(): QueryState | undefined {
    return this.windows?.chat.getSnapshot()
  }

  /** Of the messages. */
  get state(): QueryState | undefined {
    return this.windows?.messages.getSnapshot()
  }

  /** Newest first. */
  get messages(): DataRecord[] {
    return this.state?.records ?? []
  }

  get queued(): QueuedMessage[] {
    return this.windows?.queue.getSnapshot().records.map((record) => record.data as QueuedMessage) ?? []
  }

  /** Whether all of them are live, and have had their first answer. */
  get isLoaded(): boolean {
    return this.isLive && Object.values(this.windows ?? {}).every((each) => each.getSnapshot().status !== 'loading')
  }

  find(messageId: string | undefined): DataRecord | undefined {
    return this.messages.find((row) => row.recordId === messageId)
  }

  has(messageId: string | undefined): boolean {
    return this.find(messageId) !== undefined
  }

  /** Resolves to whether the server answered. */
  async refresh(which: 'chat' | 'messages' | 'queue' = 'messages'): Promise<boolean> {
    const query = this.windows?.[which]
    await query?.refresh()
    return query?.getSnapshot().status === 'ready'
  }

  async loadOlder(): Promise<void> {
    await this.windows?.messages.loadMore()
  }

  async reveal(messageId: string): Promise<boolean> {
    if (this.state?.status !== 'ready') await this.refresh()
    while (!this.has(messageId) && this.state?.status === 'ready' && this.state.hasMore) await this.loadOlder()
    return this.has(messageId)
  }
}

function watchFromOpening(query: QueryWindow, listener: (isOpening: boolean) => void): () => void {
  let isOpening = query.getSnapshot().status !== 'ready'
  const tell = (): void => {
    listener(isOpening)
    isOpening &&= query.getSnapshot().status !== 'ready'
  }
  const stop = query.watch(tell)
  tell()
  return stop
}
