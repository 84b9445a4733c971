import type { UIMessageChunk } from 'ai'
import type { Approval, MessagePart } from '../../schema/parts.js'
import { decodeAiStreamChunk } from '../../wire/decode-chunk.js'
import { decodeAiStreamExtra } from '../../wire/decode-extra.js'
import { type Overlays, reduceOverlays } from '../../wire/reduce-overlays.js'
import { callOf, isOpenCall, NOT_RUN, pendingApprovals } from '../approvals/approval-parts.js'
import { chunksOfParts } from './replay-row.js'
import type { TurnLog } from './turn-log.js'

export const CALL_CUT_SHORT = 'The answer ended before this call finished.'

/** The answer so far. Each chunk goes to the log and through the client's own reducer, so what is saved is what was seen. */
export class Answer {
  private overlays: Overlays = {}

  constructor(
    private readonly asstId: string,
    private readonly log: TurnLog,
  ) {}

  get parts(): MessagePart[] {
    return this.overlays[this.asstId]?.parts ?? []
  }

  /** Opens the stream. One that continues an answer first repeats it, so that any client can read it alone. */
  start(earlier?: MessagePart[]): void {
    this.send({ type: 'start', messageId: this.asstId })
    if (earlier) for (const chunk of chunksOfParts(earlier)) this.send(chunk)
  }

  send(chunk: UIMessageChunk): void {
    this.log.append(chunk)
    const event = decodeAiStreamChunk(chunk) ?? decodeAiStreamExtra(chunk)
    if (event) this.overlays = reduceOverlays(this.overlays, this.asstId, event)
  }

  /** Stores what has been sent now, not with the next batch. It never rejects. */
  async store(): Promise<void> {
    await this.log.storeNow?.()
  }

  sendApproval(id: string, data: Approval): void {
    this.send({ type: 'data-approval', id, data })
  }

  /** Ends the wait for approvals, in an answer that cannot go on. */
  skipApprovals(): void {
    for (const approval of pendingApprovals(this.parts)) {
      const { toolCallId } = approval.data
      if (callOf(this.parts, approval)?.toolInvocation.state === 'call')
        this.send({ type: 'tool-output-error', toolCallId, errorText: NOT_RUN.ended })
      this.sendApproval(approval.id, { toolCallId, state: 'skipped' })
    }
  }

  /** Fails every call that has no result and waits for no approval: a provider refuses an unanswered call. */
  failOpenCalls(errorText: string): void {
    const { parts } = this
    const waiting = pendingApprovals(parts).map((approval) => callOf(parts, approval))
    for (const call of parts.filter(isOpenCall)) {
      if (!waiting.includes(call)) this.send({ type: 'tool-output-error', toolCallId: call.toolCallId, errorText })
    }
  }
}
