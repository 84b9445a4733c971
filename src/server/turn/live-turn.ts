import type { UIMessageChunk } from 'ai'
import type { EventSource } from '../../http/event-stream.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import { setDeadline, sleep } from '../../schema/timers.js'
import type { Lease } from '../durable/lease.js'
import { INTERRUPTED } from '../durable/recover-turn.js'
import type { Settings } from '../settings.js'
import { commitTurn, type FinishedTurn } from './commit-turn.js'
import { closingChunk, type Outcome } from './outcome.js'
import { runTurn } from './run-turn.js'
import { idsOf, type TurnJob } from './turn-job.js'
import { type LogRange, TurnLog } from './turn-log.js'
import { TurnStop } from './turn-stop.js'

const RETRY_AFTER_MS = 50
const NOT_SAVED: UIMessageChunk = {
  type: 'error',
  errorText: 'The answer could not be saved. The server keeps trying, but copy what you need of it.',
}

/** A turn of this process, from its start until it is stored. */
export class LiveTurn {
  readonly asstId: string
  readonly log = new TurnLog()
  /** Resolves when its stream has ended. */
  readonly ended: Promise<void>
  /** Set while it is over but could not be stored. It keeps its lease meanwhile. */
  unsaved?: FinishedTurn
  private readonly stopper = new TurnStop()
  private readers = 0

  /** `onReleased` runs before any client hears the end, so that the client's next turn finds the chat free. */
  constructor(
    private readonly settings: Settings,
    readonly job: TurnJob,
    private readonly onReleased: () => void,
  ) {
    this.asstId = job.asstId
    this.ended = this.run()
  }

  async read(range: LogRange): Promise<EventSource> {
    const source = this.log.read(range, () => {
      if (--this.readers === 0 && !this.job.resumable) void this.stop()
    })
    this.readers++
    return source
  }

  stop(outcome: Outcome = { status: 'stopped' }): Promise<void> {
    this.stopper.request(outcome)
    return this.ended
  }

  /** Acts on the state of its lease. With none, the chat was deleted or another server has closed the turn. */
  onLease(lease: Lease | undefined): void {
    if (lease?.asstId !== this.asstId) void this.stop(INTERRUPTED)
    else if (lease.stopRequested) void this.stop()
  }

  /** Tries once more to store an unsaved turn, and tells whether none is left. */
  async saveAgain(): Promise<boolean> {
    if (this.unsaved) await this.save(this.unsaved).catch(() => {})
    return this.unsaved === undefined
  }

  /** Frees the chat of an unsaved turn, and stores no row. */
  async abandon(): Promise<void> {
    await this.save({ parts: [], status: 'error', closing: NOT_SAVED })
  }

  private async run(): Promise<void> {
    const { limits, logger } = this.settings
    const errorText = `The answer took over ${Math.round(limits.turnMs / 1000)} seconds, and was ended.`
    const timer = setDeadline(() => this.stop({ status: 'error', errorText }), limits.turnMs)
    const finished = await runTurn(this.settings, this.job, this.log, this.stopper)
    clearTimeout(timer)

    const closing = await this.save(finished)
      .catch(async (error: unknown) => {
        logger.warn('turnwire: saving a turn again', { ...idsOf(this.job), cause: safeMessageOf(error) })
        await sleep(RETRY_AFTER_MS)
        return this.save(finished)
      })
      .catch((error: unknown) => {
        logger.error('turnwire: a turn could not be saved', { ...idsOf(this.job), cause: safeMessageOf(error) })
        this.unsaved = finished
        return NOT_SAVED
      })
    this.log.end(closing)
  }

  /** Gives the chunk with which the stream should end. */
  private async save(finished: FinishedTurn): Promise<UIMessageChunk> {
    const result = await commitTurn(this.settings.store, this.job, finished, this.log)
    this.unsaved = undefined
    this.onReleased()
    if (result === 'committed') return finished.closing
    return closingChunk(result === 'deleted' ? { status: 'stopped' } : INTERRUPTED)
  }
}
