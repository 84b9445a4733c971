import { newId } from '../../schema/ids.js'
import { awaitsApproval } from '../../schema/parts.js'
import type { ChatActions } from '../chat-actions.js'
import { LiveValue } from '../live.js'
import type { Queries } from '../records/queries.js'
import { type Api, userChanged } from '../requests/api.js'
import { forkOf, retryOf } from '../turns/ask-again.js'
import { Dispatcher } from '../turns/dispatcher.js'
import { LocalTurn } from '../turns/local-turn.js'
import { Outbox } from '../turns/outbox.js'
import { type Question, wordingOf } from '../turns/question.js'
import { ReturnedQuestions } from '../turns/returned-questions.js'
import { TurnQueue } from '../turns/turn-queue.js'
import { DraftUploads } from '../uploads/uploads.js'
import type { ChatSession, SendOptions, TurnOptions } from './chat-session.js'
import { type ChatState, deriveChatState, initialChatState } from './chat-state.js'
import { ChatDraft, type DraftStorage } from './draft.js'
import { type ChatMessage, mergeMessages } from './merge-messages.js'
import { MessageActions } from './message-actions.js'
import { SessionRows } from './session-rows.js'

export interface SessionContext {
  api: Api
  queries: Queries
  chats: ChatActions
  drafts: DraftStorage
  onCreated(chatId: string, session: Session): void
}

/** Joins the parts of one chat, and hands each of the user's actions to the part whose job it is. */
export class Session extends LiveValue<ChatState> implements ChatSession {
  readonly draft: ChatDraft
  readonly uploads: DraftUploads
  private readonly rows = new SessionRows()
  private readonly returned: ReturnedQuestions
  private readonly outbox: Outbox
  private readonly dispatcher: Dispatcher
  private readonly queue: TurnQueue
  private readonly actions: MessageActions
  private unwatch: (() => void)[] = []
  /** The send of the current task. StrictMode runs an effect twice in one task, and that must be one message. */
  private justSent?: { wording: string; done: Promise<void> }

  constructor(
    private readonly context: SessionContext,
    private chatId: string | null,
  ) {
    super(initialChatState(chatId))
    const { api, queries, drafts } = context
    const { rows } = this
    const onChange = (): void => this.changed()
    const messages = (): ChatMessage[] => this.getSnapshot().messages
    this.draft = new ChatDraft(drafts, chatId ?? '')
    this.uploads = new DraftUploads(api, drafts, chatId ?? '')
    this.returned = new ReturnedQuestions(this.draft, this.uploads)
    const { draft, returned, advance } = this
    this.outbox = new Outbox({
      ...{ api, queries, draft, returned },
      stored: () => rows.queued,
      reread: async () => rows.isLive && rows.refresh('queue'),
      hasLeft: (id) => this.queue.turns.some((turn) => turn.question.userMessageId === id) || rows.has(id),
      // What is stored when a stop takes effect is returned. A message that was typed after the stop should go out.
      holdsBack: () => this.queue.current?.stopping === true,
      onError: (error) => this.actions.setFailure({ error }),
      onChange: advance,
    })
    const { outbox } = this
    this.dispatcher = new Dispatcher({
      ...{ api, rows, outbox },
      awaitsApproval: () => awaitsApproval(mergeMessages(rows.state, this.queue.turns, []).at(-1)?.parts),
      onRested: advance,
    })
    this.queue = new TurnQueue({
      ...{ api, rows, returned, outbox, messages, onChange },
      dispatcher: this.dispatcher,
      getChatId: () => this.getChatId(),
      hold: () => this.watch(() => {}),
      onTurnEnded: this.reconcile,
    })
    this.actions = new MessageActions({
      ...{ api, rows, messages, onChange },
      chatId: () => this.chatId,
      isRunning: () => this.queue.current !== undefined,
      watch: (turn) => this.queue.watch(turn, false),
    })
  }

  readonly send = (content: string, { modelId, attachments: parts }: SendOptions = {}): Promise<void> => {
    if (content.trim() === '' && !parts?.length) return Promise.resolve()
    const wording = wordingOf({ content, parts })
    if (this.justSent?.wording === wording) return this.justSent.done
    this.outbox.put({ userMessageId: this.returned.claim(wording) ?? newId(), content, parts, modelId })
    if (!this.queue.current) this.dispatcher.overruled = true
    const done = this.run()
    this.justSent = { wording, done }
    queueMicrotask(() => {
      this.justSent = undefined
    })
    return done
  }

  readonly stop = (): Promise<void> => this.queue.stop()

  readonly retry = async ({ modelId }: TurnOptions = {}): Promise<void> => {
    const { rows, actions } = this
    const { failure } = actions
    actions.setFailure(undefined)
    if (failure) return void (await failure.again?.())
    const { failed, current } = this.queue
    if (current) return
    if (rows.state?.error) {
      const reloaded = Promise.all([rows.refresh(), rows.refresh('chat')])
      if (!failed) return void (await reloaded)
    }
    if (failed && !rows.has(failed.rowId)) {
      this.returned.takeBack((id) => id === failed.question.userMessageId)
      failed.tryAgain(modelId)
      return this.run(failed)
    }
    const question = retryOf(rows.messages, modelId)
    if (question) await this.run(new LocalTurn(this.context.api, question, true))
  }

  readonly edit = async (messageId: string, content: string, { modelId }: TurnOptions = {}): Promise<boolean> => {
    const { user } = this.context.api
    const isTaken = await this.fork(forkOf(this.rows.messages, messageId, modelId, content))
    // With nobody looking, there is no editor for the text to return to.
    if (!isTaken && !this.observed && user === this.context.api.user) this.draft.giveBack([content])
    return isTaken
  }

  readonly regenerate = (messageId: string, { modelId }: TurnOptions = {}): Promise<boolean> =>
    this.fork(forkOf(this.rows.messages, messageId, modelId))

  readonly editQueued: ChatSession['editQueued'] = async (id, content) => this.outbox.edit(id, content)
  readonly removeQueued: ChatSession['removeQueued'] = async (id) => this.outbox.withdraw(id)
  readonly switchBranch: ChatSession['switchBranch'] = (...args) => this.actions.switchBranch(...args)
  readonly answerApproval: ChatSession['answerApproval'] = (...args) => this.actions.answerApproval(...args)
  readonly rate: ChatSession['rate'] = (...args) => this.actions.rate(...args)
  readonly compact: ChatSession['compact'] = () => this.actions.compact()
  readonly loadOlder: ChatSession['loadOlder'] = () => this.rows.loadOlder()

  readonly reveal = (messageId: string): Promise<boolean> => {
    const release = this.watch(() => {})
    return this.rows.reveal(messageId).finally(release)
  }

  /** Drops all that belongs to the earlier user. */
  clear(): void {
    const { api, drafts } = this.context
    const { unsaved } = this.outbox
    const unsent = [...this.queue.clear(), ...unsaved].map((question) => question.content)
    // If only a request has revealed the new user, it was they who wrote it: it waits in their new chat.
    if (unsent.length > 0 && api.user !== undefined) drafts.write('', unsent.join('\n\n'))
    this.outbox.clear()
    this.returned.clear()
    this.loadDraft(true)
    this.actions.setFailure(undefined)
  }

  protected compute(previous: ChatState): ChatState {
    const { chatId, rows, queue, actions } = this
    const messages = actions.patches.apply(mergeMessages(rows.state, queue.turns, this.outbox.all))
    const isNew = this.initial.chatId === null
    const offline = !this.context.api.reachability.getSnapshot()
    return deriveChatState({ chatId, isNew, offline, rows, queue, actions, messages }, previous)
  }

  protected start(): () => void {
    const { api } = this.context
    const page = typeof addEventListener === 'function' ? globalThis : undefined
    // What the server does not have yet would go with the page. The draft outlives it.
    const onLeave = (): void => {
      this.outbox.giveBack(this.outbox.unsaved)
      this.advance()
    }
    page?.addEventListener('pagehide', onLeave)
    this.loadDraft()
    this.unwatch.push(
      () => page?.removeEventListener('pagehide', onLeave),
      api.onUser((changed) => (changed ? this.clear() : this.loadDraft())),
      api.reachability.watch(() => this.changed()),
    )
    if (this.chatId !== null) this.watchRows(this.chatId)
    return () => {
      for (const unwatch of this.unwatch.splice(0)) unwatch()
    }
  }

  private watchRows(chatId: string): void {
    const { rows, queue, outbox } = this
    const stop = rows.watch(this.context.queries, chatId, {
      onRows: this.reconcile,
      onRunning: (turn, isOpening) => {
        if (turn) queue.watch(turn, !isOpening)
        this.advance()
      },
      onQueue: (isOpening) => {
        if (isOpening) for (const { userMessageId } of rows.queued) outbox.adopt(userMessageId)
        this.advance()
      },
    })
    this.unwatch.push(stop)
  }

  private readonly reconcile = (): void => {
    this.queue.reconcile()
    this.advance()
  }

  /** Sees to the waiting messages. It waits a moment, as one event of the feed reaches its queries one by one. */
  private readonly advance = (): void => {
    this.changed()
    queueMicrotask(() => {
      void this.queue.run()
      if (this.chatId !== null) this.outbox.sync(this.chatId)
      this.changed()
    })
  }

  private run(turn?: LocalTurn): Promise<void> {
    this.actions.failure = undefined
    this.advance()
    return this.queue.run(turn)
  }

  private async fork(question: Question | undefined): Promise<boolean> {
    if (!question || this.queue.current || this.actions.isSwitching) return false
    const turn = new LocalTurn(this.context.api, question, true)
    return new Promise((resolve) => {
      const stop = this.watch(() => {
        if (!turn.answered && turn.phase !== 'ended') return
        stop()
        resolve(turn.answered)
      })
      void this.run(turn)
    })
  }

  private async getChatId(): Promise<string> {
    if (this.chatId !== null) return this.chatId
    const { api, chats } = this.context
    const { user } = api
    const { recordId } = await chats.create()
    if (user !== undefined && user !== api.user) throw userChanged()
    this.chatId = recordId
    this.draft.moveTo(recordId)
    this.uploads.moveTo(recordId)
    this.context.onCreated(recordId, this)
    this.watchRows(recordId)
    return recordId
  }

  private loadDraft(force = false): void {
    this.draft.load(force)
    this.uploads.load(force)
  }
}
