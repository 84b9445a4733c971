import type { RunningTurn } from '../schema/api.js'
import { CHATS, isReplaceable, MESSAGES, messageRowOf, TURNS } from '../schema/chat.js'
import { newId } from '../schema/ids.js'
import type { DataRecord } from '../schema/records.js'
import { type Api, userChanged } from './api.js'
import type { ChatSession, SendOptions } from './chat-session.js'
import { type ChatState, deriveChatState, initialChatState } from './chat-state.js'
import type { ChatActions } from './chats.js'
import { ChatDraft, type DraftStorage } from './draft.js'
import { LiveValue } from './live.js'
import type { QueryWindow } from './live-query.js'
import { LocalTurn } from './local-turn.js'
import type { Queries } from './queries.js'
import { TurnQueue } from './turn-queue.js'

export interface SessionContext {
  api: Api
  queries: Queries
  chats: ChatActions
  drafts: DraftStorage
  onCreated(chatId: string, session: Session): void
}

/** Even, so that a page holds whole pairs. */
const MESSAGES_PER_PAGE = 50

export class Session extends LiveValue<ChatState> implements ChatSession {
  readonly draft: ChatDraft
  private readonly queue: TurnQueue
  private queries?: { chat: QueryWindow; rows: QueryWindow }
  private unwatch: (() => void)[] = []
  /** The send of the current task. StrictMode runs an effect twice in one task, and that must be one message. */
  private justSent?: { content: string; done: Promise<void> }

  constructor(
    private readonly context: SessionContext,
    private chatId: string | null,
  ) {
    super(initialChatState(chatId))
    this.draft = new ChatDraft(context.drafts, chatId ?? '')
    this.queue = new TurnQueue({
      api: context.api,
      draft: this.draft,
      getChatId: () => this.getChatId(),
      messageIds: () => this.getSnapshot().messages.map((message) => message.id),
      hasRow: (messageId) => this.hasRow(messageId),
      awaitRow: (messageId) => this.awaitRow(messageId),
      isActive: () => this.active,
      hold: () => this.watch(() => {}),
      onChange: () => this.changed(),
      onTurnEnded: () => this.reconcile(),
    })
  }

  readonly send = (content: string, { modelId }: SendOptions = {}): Promise<void> => {
    if (content.trim() === '') return Promise.resolve()
    if (this.justSent?.content === content) return this.justSent.done
    const userMessageId = this.queue.returned.claim(content) ?? newId()
    const done = this.queue.add(new LocalTurn(this.context.api, { userMessageId, content, modelId }))
    this.justSent = { content, done }
    queueMicrotask(() => {
      this.justSent = undefined
    })
    return done
  }

  readonly stop = (): Promise<void> => this.queue.stop()

  readonly retry = async ({ modelId }: SendOptions = {}): Promise<void> => {
    const { failed, current } = this.queue
    if (current) return
    if (this.queries?.rows.getSnapshot().error) {
      const reloaded = Promise.all([this.queries.rows.refresh(), this.queries.chat.refresh()])
      if (!failed) return void (await reloaded)
    }
    if (failed && !this.hasRow(failed.question.userMessageId)) {
      this.queue.returned.takeBack((id) => id === failed.question.userMessageId)
      failed.question = { ...failed.question, modelId: modelId ?? failed.question.modelId }
      failed.requeue()
      return this.queue.add(failed)
    }
    const [answer, asked] = this.rows.slice(0, 2).map(messageRowOf)
    if (!answer || asked?.role !== 'user' || (answer.status ?? 'complete') === 'complete') return
    const replaces = isReplaceable(answer) ? answer.recordId : undefined
    const question = { userMessageId: newId(), content: asked.content, modelId, replaces }
    return this.queue.add(new LocalTurn(this.context.api, question, true))
  }

  readonly loadOlder = async (): Promise<void> => this.queries?.rows.loadMore()

  /** Drops all that belongs to the earlier user. */
  clear(): void {
    const unsent = this.queue.clear()
    // If only a request has revealed the new user, it was they who wrote it: it waits in their new chat.
    if (unsent.length > 0 && this.context.api.user !== undefined) this.context.drafts.write('', unsent.join('\n\n'))
    this.draft.load(true)
    this.changed()
  }

  protected compute(previous: ChatState): ChatState {
    const { chatId, queries, queue } = this
    const sources = {
      chatId,
      isNew: this.initial.chatId === null,
      queue,
      offline: !this.context.api.reachability.getSnapshot(),
      chat: queries?.chat.getSnapshot(),
      rows: queries?.rows.getSnapshot(),
    }
    return deriveChatState(sources, previous)
  }

  protected start(): () => void {
    this.draft.load()
    this.unwatch.push(this.context.api.onUser((changed) => (changed ? this.clear() : this.draft.load())))
    this.unwatch.push(this.context.api.reachability.watch(() => this.changed()))
    if (this.chatId !== null) this.watchRows(this.chatId)
    return () => {
      for (const unwatch of this.unwatch.splice(0)) unwatch()
    }
  }

  private watchRows(chatId: string): void {
    const { queries } = this.context
    const chat = queries.get(CHATS, { where: { recordId: chatId } })
    const rows = queries.get(MESSAGES, { where: { chatId }, orderDir: 'desc', limit: MESSAGES_PER_PAGE, grows: true })
    this.queries = { chat, rows }
    const running = queries.get(TURNS, { where: { recordId: chatId } })
    // A turn that is running when the chat opens may be this user's own, from before a reload.
    let isOpening = running.getSnapshot().status !== 'ready'
    const onRunning = (): void => {
      const { status, records } = running.getSnapshot()
      const turn = records[0]?.data as RunningTurn | undefined
      if (turn && !this.queue.hasRun(turn.asstId) && !this.hasRow(turn.userMessageId))
        this.queue.watch(turn, !isOpening)
      isOpening &&= status !== 'ready'
    }
    this.unwatch.push(
      chat.watch(() => this.reconcile()),
      rows.watch(() => this.reconcile()),
      running.watch(onRunning),
    )
    onRunning()
    this.reconcile()
  }

  /** Lets go of turns whose rows are here. It runs when rows arrive and when a turn ends, as either may be first. */
  private reconcile(): void {
    const { queue } = this
    const { failed } = queue
    queue.returned.takeBack((id) => this.hasRow(id))
    const at = this.rows.findIndex((row) => row.recordId === failed?.question.userMessageId)
    if (failed && (at >= 0 || failed.stored)) {
      failed.stored = true
      // The error lasts while the chat ends in that failed answer. It may have gone on without this client.
      const status = at === 1 ? this.rows[0]?.data.status : undefined
      if (status !== 'error' && status !== 'interrupted') queue.failed = undefined
    }
    const replaces = failed?.stored ? undefined : failed?.question.replaces
    if (replaces !== undefined && replaces !== this.rows[0]?.recordId) queue.failed = undefined
    queue.drop((turn) => turn.phase === 'ended' && this.hasRow(turn.question.userMessageId))
    queue.dropDeleted()
    this.changed()
  }

  private async getChatId(): Promise<string> {
    if (this.chatId !== null) return this.chatId
    const { api, chats } = this.context
    const { user } = api
    const { recordId } = await chats.create()
    if (user !== undefined && user !== api.user) throw userChanged()
    this.chatId = recordId
    this.draft.moveTo(recordId)
    this.context.onCreated(recordId, this)
    this.watchRows(recordId)
    return recordId
  }

  private async awaitRow(messageId: string): Promise<boolean> {
    if (!this.hasRow(messageId)) await this.queries?.rows.refresh()
    return this.queries?.rows.getSnapshot().status === 'ready'
  }

  /** Newest first. */
  private get rows(): DataRecord[] {
    return this.queries?.rows.getSnapshot().records ?? []
  }

  private hasRow(messageId: string): boolean {
    return this.rows.some((row) => row.recordId === messageId)
  }
}
