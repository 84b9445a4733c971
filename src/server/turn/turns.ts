import type { SignedIn } from '../../http/auth.js'
import { createRateLimit } from '../../http/rate-limit.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import type { RunningTurn, TurnRequest } from '../../schema/api.js'
import { TURNS } from '../../schema/chat.js'
import { type ChatError, refusal } from '../../schema/errors.js'
import { newId } from '../../schema/ids.js'
import { setDeadline, sleep } from '../../schema/timers.js'
import type { StoreChange } from '../../store/store.js'
import { type Decision, decideApproval } from '../approvals/decide-approval.js'
import { getLease, type Lease, type Runner, runningTurnOf } from '../durable/lease.js'
import { LogReaders } from '../durable/log-readers.js'
import { LogWriter } from '../durable/log-writer.js'
import { Presence } from '../durable/presence.js'
import { Upkeep } from '../durable/upkeep.js'
import type { Settings } from '../settings.js'
import { admitTurn, type RoomCheck } from './admit-turn.js'
import { LiveTurn } from './live-turn.js'
import { findStoredTurn, type TurnHandle } from './stored-turn.js'
import type { TurnJob } from './turn-job.js'

/** An answer is given up only if the store keeps refusing it, and not for a failure that passes. */
const LAST_SAVES_AFTER_MS = [25, 50, 100, 200]

export function shuttingDown(): ChatError {
  return refusal('unavailable', 'The server is shutting down. Try again in a moment.')
}

/** Starts turns in this process, and finds any turn by its id. */
export class Turns {
  readonly upkeep: Upkeep
  private readonly live = new Map<string, LiveTurn>()
  private readonly admitting = new Map<string, Promise<unknown>>()
  private readonly presence: Presence
  private readonly writer: LogWriter
  private readonly readers: LogReaders
  private readonly countTurn: (userId: string) => void
  private readonly unsubscribe: () => void
  private closing = false

  constructor(private readonly settings: Settings) {
    const { store, limits, logger } = settings
    this.presence = new Presence(store, limits.leaseMs)
    this.writer = new LogWriter(store, (error) =>
      logger.warn('turnwire: a turn log could not be written', { cause: safeMessageOf(error) }),
    )
    this.readers = new LogReaders(store)
    this.countTurn = createRateLimit(limits.turnsPerMinute, 'messages')
    this.upkeep = new Upkeep(settings, this.presence, {
      ids: () => [...this.live.keys(), ...this.admitting.keys()],
      review: (asstId, lease) => this.review(asstId, lease),
    })
    this.unsubscribe = store.subscribe((changes) => this.hear(changes))
  }

  /** Starts the turn, or gives the one that this `userMessageId` already has. */
  start(caller: SignedIn, { resumable, ...asked }: TurnRequest & { modelId: string }): Promise<TurnHandle> {
    return this.admit(caller, async (runner, checkRoom) => {
      await this.settleUnsaved(caller, asked)
      const admitted = await this.settings.store.transaction((tx) =>
        admitTurn(tx, this.settings, { ...asked, ...runner }, checkRoom),
      )
      return typeof admitted === 'string' ? this.find(caller, admitted) : this.run({ ...admitted, caller, resumable })
    })
  }

  /** Records a decision, and gives the turn that continues the answer if there is one. */
  decide(caller: SignedIn, decision: Decision): Promise<RunningTurn | undefined> {
    return this.admit(caller, async (runner, checkRoom) => {
      const { lease, paused } = await this.settings.store.transaction((tx) =>
        decideApproval(tx, this.settings, { ...decision, ...runner }, checkRoom),
      )
      if (lease && paused) this.run({ ...lease, caller, paused, resumable: true })
      return lease && runningTurnOf(lease)
    })
  }

  async find({ userId }: SignedIn, asstId: string): Promise<TurnHandle> {
    const turn = this.live.get(asstId)
    return turn?.job.caller.userId === userId ? turn : findStoredTurn(this.settings, this.readers, userId, asstId)
  }

  /** Refuses new turns, gives the running ones `graceMs` to finish, and stores the rest as interrupted. */
  async close(graceMs: number): Promise<void> {
    this.closing = true
    await Promise.allSettled(this.admitting.values())
    const turns = [...this.live.values()]
    const errorText = 'The server shut down before the answer was complete.'
    const interrupt = (): void => {
      for (const turn of turns) void turn.stop({ status: 'interrupted', errorText })
    }
    const timer = setDeadline(interrupt, graceMs)
    await Promise.all(turns.map((turn) => turn.ended.then(() => turn.saveAgain())))
    clearTimeout(timer)
    await this.upkeep.stop()
    this.writer.stop()
    this.readers.close()
    this.unsubscribe()
    // If the store is down, the leases run out by themselves.
    await this.presence.resign().catch(() => {})
  }

  /** Gives `work` an id under which it may take a lease, and keeps upkeep from taking that for an orphan meanwhile. */
  private async admit<T>({ userId }: SignedIn, work: (runner: Runner, checkRoom: RoomCheck) => Promise<T>): Promise<T> {
    if (this.closing) throw shuttingDown()
    const runner: Runner = { userId, asstId: newId(), owner: this.presence.id }
    const admission = this.presence.renew().then(() => work(runner, (running) => this.checkRoom(userId, running)))
    this.admitting.set(runner.asstId, admission)
    return admission.finally(() => this.admitting.delete(runner.asstId))
  }

  private run(job: TurnJob): LiveTurn {
    const { asstId } = job
    const turn = new LiveTurn(this.settings, job, () => {
      this.live.delete(asstId)
      this.writer.drop(asstId)
    })
    this.live.set(asstId, turn)
    this.writer.keep(asstId, turn.log)
    return turn
  }

  /** An answer that still cannot be saved gives way to its user's next message, or the chat could never go on. */
  private async settleUnsaved(caller: SignedIn, { chatId, userMessageId }: TurnRequest): Promise<void> {
    const isInChat = ({ job }: LiveTurn): boolean => job.chatId === chatId && job.caller.userId === caller.userId
    const turn = [...this.live.values()].find((each) => each.unsaved && isInChat(each))
    if (!turn || (await turn.saveAgain()) || turn.job.userMessageId === userMessageId) return
    for (const waitMs of LAST_SAVES_AFTER_MS) {
      await sleep(waitMs)
      if (await turn.saveAgain()) return
    }
    await turn.abandon()
  }

  private checkRoom(userId: string, running: number): void {
    const { runningTurns } = this.settings.limits
    if (running >= runningTurns) {
      const message = `The limit is ${runningTurns} answers at a time. Wait for one to finish, or stop it.`
      throw refusal('too_many_turns', message, { retryAfter: 1 })
    }
    this.countTurn(userId)
  }

  private async review(asstId: string, listed: Lease | undefined): Promise<void> {
    const turn = this.live.get(asstId)
    // It may have been admitted after the list was made, so look again before it is taken for lost.
    turn?.onLease(listed ?? (await getLease(this.settings.store, turn.job.chatId)))
    await turn?.saveAgain()
  }

  private hear(changes: StoreChange[]): void {
    this.readers.hear(changes)
    for (const { collection, before, after } of changes) {
      if (collection === TURNS && before)
        this.live.get(String(before.data.asstId))?.onLease(after?.data as Lease | undefined)
    }
  }
}
