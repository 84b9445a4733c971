import type { TurnRequest } from '../../schema/api.js'
import { ChatError } from '../../schema/errors.js'
import { hasOutput } from '../../schema/parts.js'
import type { DataRecord } from '../../schema/records.js'
import { type AiStreamAction, decodeAiStreamChunk } from '../../wire/decode-chunk.js'
import { type AiStreamExtra, decodeAiStreamExtra } from '../../wire/decode-extra.js'
import type { AiStreamChunk } from '../../wire/parse-sse-line.js'
import { type Overlay, type Overlays, reduceOverlays } from '../../wire/reduce-overlays.js'
import { type Api, toChatError } from '../requests/api.js'
import { backoffMs, isPassing, pause } from '../requests/backoff.js'
import { followTurn, turnPath } from './follow-turn.js'
import { type Question, requestOf } from './question.js'

/** A question and its answer as this client knows them, from the send until their rows arrive. */
export class LocalTurn {
  phase: 'queued' | 'running' | 'ended' = 'queued'
  asstId?: string
  overlay?: Overlay
  error?: ChatError
  /** The message before it when it ended; null for none. It keeps a turn that was never stored ahead of later rows. */
  follows?: string | null
  /** Set once a failed turn's rows have been seen. */
  private stored = false
  /** Set for a message from the server's queue, which the server checks against it. */
  queued?: TurnRequest['queued']
  /** Set for a turn that the server is already running: it is watched, not posted. */
  watching = false
  /** Started in another tab while this one looked on. If it ends with no output, that is for the other tab to show. */
  isForeign = false
  /** Set once the user has asked for a stop. */
  stopping = false
  private connection = new AbortController()

  constructor(
    private readonly api: Api,
    public question: Question,
    /** Its question is already in the thread, so a failure has nothing to give back to the draft. */
    readonly isRepeat = false,
  ) {}

  /** With output a turn stays in the thread whatever becomes of it; without, it goes back to the draft. */
  get answered(): boolean {
    return hasOutput(this.overlay?.parts ?? [])
  }

  /** The row that shows the turn to be stored. A continuation's question was stored before. */
  get rowId(): string | undefined {
    return this.question.continues ? this.asstId : this.question.userMessageId
  }

  /** Whether its error still applies, given the chat's rows, newest first. The chat may have gone on without it. */
  stillFails(rows: DataRecord[]): boolean {
    const { replaces, forks, continues } = this.question
    const [last] = rows
    const at = rows.findIndex((row) => row.recordId === this.rowId)
    this.stored ||= at >= 0
    if (this.stored) return at === (continues ? 0 : 1) && ['error', 'interrupted'].includes(String(last?.data.status))
    if (forks) return rows.some((row) => row.recordId === forks)
    const follows = replaces ?? continues
    return follows === undefined || follows === last?.recordId
  }

  /** Makes ready for another go. The server runs a continuation by itself, so that is only read again. */
  tryAgain(modelId = this.question.modelId): void {
    this.question = { ...this.question, modelId }
    this.queued = undefined
    this.requeue()
    this.watching = this.question.continues !== undefined
  }

  watch(asstId: string): void {
    this.requeue()
    this.asstId = asstId
    this.watching = true
  }

  private requeue(): void {
    this.phase = 'queued'
    this.error = this.follows = undefined
    this.watching = this.stopping = false
  }

  /** Runs to the turn's end. It never rejects: a failure is left in `error`. */
  async run(getChatId: () => Promise<string>, onChange: () => void): Promise<void> {
    this.phase = 'running'
    this.connection = new AbortController()
    const earlierId = this.asstId
    if (!this.watching) this.asstId = undefined
    try {
      const chatId = await getChatId()
      const { signal } = this.connection
      if (signal.aborted || (this.stopping && !this.watching)) return
      const body = { ...requestOf(this.question), chatId, queued: this.queued, resumable: true }
      const start =
        this.watching && earlierId
          ? earlierId
          : await this.api.request('/api/ai/chat', { method: 'POST', body, signal })
      await this.read(start, onChange)
    } catch (error) {
      this.error ??= toChatError(error)
    } finally {
      if (this.error) this.markCut(this.error)
      this.asstId ??= earlierId
      this.phase = 'ended'
    }
  }

  /** Asks the server to stop; its `abort` then ends the stream. Before the turn has an id, that waits for the id. */
  async stop(): Promise<void> {
    this.stopping = true
    const { signal } = this.connection
    for (let failures = 0; this.asstId && this.phase === 'running' && !signal.aborted; failures++) {
      const error = await this.api
        .json(`${turnPath(this.asstId)}/stop`, { method: 'POST' })
        .then(() => undefined, toChatError)
      // The turn runs on until the server hears this, so a failure is no reason to give up. Any refusal ends the stream too.
      if (!error || !isPassing(error)) return
      await pause(backoffMs(failures), signal)
    }
  }

  /** Stops listening. The server's turn runs on. */
  disconnect(): void {
    this.connection.abort()
  }

  private async read(start: Response | string, onChange: () => void): Promise<void> {
    let overlays: Overlays = {}
    let catchingUp = false
    const apply = (event: AiStreamAction | AiStreamExtra | null): void => {
      if (!event || !this.asstId) return
      overlays = reduceOverlays(overlays, this.asstId, event)
      const next = overlays[this.asstId]
      // A turn that is read again starts from nothing; what was shown stays until the new reading has caught up.
      catchingUp &&= isBehind(next, this.overlay)
      if (event.type === 'stream-error') this.error ??= new ChatError(event.errorText, 'stream_error')
      if (catchingUp || next === this.overlay) return
      this.overlay = next
      onChange()
    }
    const onStart = (asstId: string): void => {
      overlays = {}
      catchingUp = this.overlay?.id === asstId
      this.asstId = asstId
      if (this.stopping) void this.stop()
    }
    const onChunk = (chunk: AiStreamChunk): void => apply(decodeAiStreamChunk(chunk) ?? decodeAiStreamExtra(chunk))
    await followTurn(this.api, start, { onStart, onChunk }, this.connection.signal)
  }

  /** Marks an answer whose end never came. */
  private markCut({ message: errorText }: ChatError): void {
    const { overlay } = this
    if (!overlay) return
    this.overlay = reduceOverlays({ [overlay.id]: overlay }, overlay.id, { type: 'stream-error', errorText })[
      overlay.id
    ]
  }
}

function isBehind(next: Overlay | undefined, shown: Overlay | undefined): boolean {
  if (!next || !shown || next.status !== 'streaming') return false
  return next.content.length < shown.content.length || next.parts.length < shown.parts.length
}
