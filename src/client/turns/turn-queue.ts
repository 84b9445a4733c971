import type { RunningTurn } from '../../schema/api.js'
import type { Api } from '../requests/api.js'
import type { ChatMessage } from '../session/merge-messages.js'
import type { SessionRows } from '../session/session-rows.js'
import { DeletedTurns } from './deleted-turns.js'
import type { Dispatcher } from './dispatcher.js'
import { LocalTurn } from './local-turn.js'
import type { Outbox } from './outbox.js'
import type { Question } from './question.js'
import type { ReturnedQuestions } from './returned-questions.js'

/** What a queue needs of its chat. */
interface TurnHost {
  api: Api
  rows: SessionRows
  returned: ReturnedQuestions
  outbox: Outbox
  dispatcher: Dispatcher
  /** Creates the chat if it has no id yet. */
  getChatId(): Promise<string>
  /** The thread as it is shown. */
  messages(): ChatMessage[]
  /** Keeps the chat's rows live until the result is called, even if nobody is looking. */
  hold(): () => void
  /** Called with every token. */
  onChange(): void
  onTurnEnded(): void
}

/** One chat's turns that have no rows yet. It runs them one at a time, and gives what never went out back to the draft. */
export class TurnQueue {
  turns: LocalTurn[] = []
  /** The latest turn, if it failed. With no output it is no longer in `turns`. */
  failed?: LocalTurn
  private readonly deleted: DeletedTurns
  private recent: (string | undefined)[] = []
  private draining?: Promise<void>

  constructor(private readonly host: TurnHost) {
    const onGone = (turn: LocalTurn): void => {
      if (this.failed === turn) this.failed = undefined
      this.drop((each) => each === turn)
    }
    this.deleted = new DeletedTurns(host.api, host.rows, (turn) => this.turns.includes(turn), onGone)
  }

  get current(): LocalTurn | undefined {
    return this.turns.find((turn) => turn.phase === 'running') ?? this.turns.find((turn) => turn.phase === 'queued')
  }

  /** Runs `turn`, if given, and whatever in the outbox may go out. Resolves when there is no more. */
  async run(turn?: LocalTurn): Promise<void> {
    if (turn) this.add(turn)
    if (!this.draining && this.next()) this.draining = this.drain()
    this.host.onChange()
    await this.draining
  }

  /** Watches a turn that the server is running, ahead of all that waits. */
  watch({ asstId, ...running }: RunningTurn, isForeign: boolean): void {
    const { userMessageId, content, parts, replaces, forks, continues } = running
    const { api, rows, returned, outbox } = this.host
    // The feed may tell of a turn's start only after it has been followed to its end.
    if (this.recent.includes(asstId) || rows.has(continues ? asstId : userMessageId)) return
    const known = this.turns.find(
      ({ question }) => question.userMessageId === userMessageId && question.continues === continues,
    )
    if (known?.phase === 'running') return
    const question = { userMessageId, content, parts, replaces, forks, continues }
    const turn = known ?? new LocalTurn(api, question, Boolean(replaces ?? forks ?? continues))
    const others = this.turns.filter((each) => each !== turn)
    const firstWaiting = others.findIndex((each) => each.phase === 'queued')
    this.turns = others.toSpliced(firstWaiting < 0 ? others.length : firstWaiting, 0, turn)
    // This client's own message, which was reported as failed and did arrive, or which another tab has sent.
    const isOwn =
      returned.takeBack((id) => id === userMessageId) ||
      this.failed?.question.userMessageId === userMessageId ||
      outbox.isOwn(userMessageId)
    if (!known) turn.isForeign = isForeign && !isOwn
    turn.watch(asstId)
    void this.run(turn)
  }

  async stop(): Promise<void> {
    this.giveBack([], true)
    const stopped = this.current?.stop()
    this.host.onTurnEnded()
    await stopped
  }

  /** Lets go of turns whose rows are here. It runs when rows arrive and when a turn ends, as either may be first. */
  reconcile(): void {
    const { rows, returned } = this.host
    returned.takeBack((id) => rows.has(id))
    if (this.failed && !this.failed.stillFails(rows.messages)) this.failed = undefined
    this.drop((turn) => turn.phase === 'ended' && rows.has(turn.rowId))
    for (const turn of this.turns) if (turn.phase === 'ended') this.deleted.check(turn)
  }

  /** Gives the questions that had not reached the server. */
  clear(): Question[] {
    const unsent = this.turns.filter((turn) => !turn.asstId && !turn.isRepeat && !turn.queued)
    for (const turn of this.turns) turn.disconnect()
    this.turns = []
    this.failed = undefined
    return unsent.map((turn) => turn.question)
  }

  private add(turn: LocalTurn): void {
    // A branch that could not be stored would hide all that follows the place where it starts.
    this.drop((each) => each !== turn && each.phase === 'ended' && Boolean(each.error && each.question.forks))
    if (!this.turns.includes(turn)) this.turns.push(turn)
    this.failed = undefined
  }

  private next(): LocalTurn | undefined {
    const due = this.current ? undefined : this.host.dispatcher.take()
    if (due) this.add(due)
    return this.current
  }

  private async drain(): Promise<void> {
    const { host } = this
    // Holding may start the rows, and those a turn: by then this run must be on record.
    const held = Promise.resolve().then(host.hold)
    for (let turn = this.next(); turn; turn = this.next()) {
      await turn.run(host.getChatId, host.onChange)
      const { error } = turn
      if (!this.turns.includes(turn)) continue
      if (error?.code === 'turn_in_progress') this.giveWay(turn, error.details as unknown as RunningTurn)
      else this.settle(turn)
      host.onTurnEnded()
    }
    this.draining = undefined
    const release = await held
    release()
  }

  private settle(turn: LocalTurn): void {
    const { error, answered, question } = turn
    this.recent = [...this.recent.slice(-10), turn.asstId]
    const staysQueued = this.host.dispatcher.settle(turn)
    if (staysQueued || (turn.isForeign && !answered)) {
      this.drop((each) => each === turn)
      return
    }
    this.giveBack(answered ? [] : [turn], error !== undefined)
    if (error) this.failed = turn
    if (!answered) return
    const ids = this.host.messages().map((message) => message.id)
    turn.follows = ids[ids.indexOf(question.userMessageId) - 1] ?? null
  }

  /** Another tab's turn goes first. A message waits behind it; a branch or a retry is of a thread that has moved on. */
  private giveWay(turn: LocalTurn, running: RunningTurn): void {
    if (turn.isRepeat || (turn.stopping && !turn.isForeign)) this.giveBack([turn], false)
    else if (!turn.queued) this.host.outbox.putFirst(turn.question)
    this.drop((each) => each === turn)
    this.watch(running, true)
    // If that one is already over as far as this client knows, the server needs a moment.
    if (!this.current) this.host.dispatcher.rest()
  }

  /** Gives turns back to the draft; `withWaiting`, also this tab's messages that wait behind them. */
  private giveBack(unsent: LocalTurn[], withWaiting: boolean): void {
    const { outbox, rows } = this.host
    // An edit that was made before a reload has no editor to return to.
    const hasOwnText = ({ isRepeat, watching, question }: LocalTurn): boolean =>
      !isRepeat || (watching && rows.find(question.forks)?.data.role === 'user')
    const questions = [
      ...unsent.filter(hasOwnText).map((turn) => turn.question),
      ...(withWaiting ? outbox.waiting.filter(({ userMessageId }) => outbox.isOwn(userMessageId)) : []),
    ]
    outbox.giveBack(questions.filter(({ userMessageId }) => !rows.has(userMessageId)))
    this.drop((turn) => unsent.includes(turn))
  }

  private drop(isGone: (turn: LocalTurn) => boolean): void {
    if (!this.turns.some(isGone)) return
    this.turns = this.turns.filter((turn) => !isGone(turn))
    this.host.onChange()
  }
}
