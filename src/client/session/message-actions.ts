import type { ApprovalDecision, ApprovalReceipt, RunningTurn } from '../../schema/api.js'
import type { Feedback } from '../../schema/chat.js'
import type { ChatError } from '../../schema/errors.js'
import { isApproval, type MessagePart } from '../../schema/parts.js'
import { type Api, toChatError } from '../requests/api.js'
import type { ChatMessage } from './merge-messages.js'
import { MessagePatches } from './message-patches.js'
import type { SessionRows } from './session-rows.js'

interface ActionsHost {
  api: Api
  rows: SessionRows
  /** Null until the chat exists. */
  chatId(): string | null
  messages(): ChatMessage[]
  isRunning(): boolean
  watch(turn: RunningTurn): void
  onChange(): void
}

/** What can be done to a chat without sending a message. None rejects: a failure is left in `failure`. */
export class MessageActions {
  readonly patches: MessagePatches
  failure?: { error: ChatError; again?: () => Promise<unknown> }
  compacting?: Promise<'compacted' | 'unchanged' | 'failed'>
  isSwitching = false
  /** Ratings go out one after another, so that the last one stands. */
  private ratings: Promise<unknown> = Promise.resolve()

  constructor(private readonly host: ActionsHost) {
    this.patches = new MessagePatches(host.onChange)
  }

  readonly switchBranch = async (messageId: string, index: number): Promise<boolean> => {
    const { rows } = this.host
    if (this.isSwitching || this.host.isRunning() || !rows.has(messageId)) return false
    this.isSwitching = true
    // Rows are only placed after the oldest one that is loaded, so that one must lie before the fork.
    if (rows.messages.slice(-2).some((row) => row.recordId === messageId)) await rows.loadOlder()
    const again = (): Promise<boolean> => this.switchBranch(messageId, index)
    const done = await this.request(this.chatPath('branch'), 'POST', { messageId, index }, again)
    if (rows.has(messageId)) await rows.refresh()
    this.isSwitching = false
    this.host.onChange()
    return done !== undefined
  }

  readonly answerApproval = async (approvalId: string, decision: ApprovalDecision): Promise<boolean> => {
    const { rows, messages } = this.host
    const isAsked = (part: MessagePart): boolean =>
      isApproval(part) && part.id === approvalId && part.data.state === 'pending'
    const asking = (): ChatMessage | undefined => messages().findLast((message) => message.parts.some(isAsked))
    // The patch shows at once, so a second click finds nothing to decide.
    const message = asking()
    if (!message) return false
    const state = decision === 'deny' ? 'denied' : 'approved'
    const decide = (part: MessagePart): MessagePart =>
      isApproval(part) && isAsked(part) ? { ...part, data: { ...part.data, state } } : part
    const undo = this.patches.add(message.id, ({ parts }) => ({ parts: parts.map(decide) }))
    const path = this.chatPath(`approvals/${encodeURIComponent(approvalId)}`)
    const again = (): Promise<boolean> => this.answerApproval(approvalId, decision)
    const receipt = await this.request<ApprovalReceipt>(path, 'POST', { decision }, again)
    if (receipt?.turn) this.host.watch(receipt.turn)
    const stored = rows.find(message.id)
    if (!stored || (stored.data.parts as MessagePart[]).some(isAsked)) await rows.refresh()
    undo()
    // Another tab was first, and the thread shows what it decided.
    if (!asking() && this.failure?.again === again) this.setFailure(undefined)
    return receipt !== undefined
  }

  readonly rate = (messageId: string, rating: Feedback | null): Promise<boolean> => {
    const { rows } = this.host
    const feedback = rating ?? undefined
    const undo = this.patches.add(messageId, () => ({ feedback }))
    const rated = this.ratings.then(async () => {
      const path = `/api/ai/messages/${encodeURIComponent(messageId)}/feedback`
      const done = await this.request(path, 'PUT', { rating }, () => this.rate(messageId, rating))
      if (done && rows.find(messageId)?.data.feedback !== feedback) await rows.refresh()
      undo()
      return done !== undefined
    })
    this.ratings = rated
    return rated
  }

  readonly compact = async (): Promise<'compacted' | 'unchanged' | 'failed'> => {
    if (this.host.chatId() === null) return 'unchanged'
    this.compacting ??= this.request<{ compacted: boolean }>(this.chatPath('compact'), 'POST', {}, this.compact).then(
      async (done) => {
        if (done) await this.host.rows.refresh('chat')
        this.compacting = undefined
        this.host.onChange()
        if (!done) return 'failed'
        return done.compacted ? 'compacted' : 'unchanged'
      },
    )
    this.host.onChange()
    return this.compacting
  }

  setFailure(failure: MessageActions['failure']): void {
    this.failure = failure
    this.host.onChange()
  }

  private async request<T = object>(
    path: string,
    method: string,
    body: object,
    again: () => Promise<unknown>,
  ): Promise<T | undefined> {
    const { api } = this.host
    const { user } = api
    this.setFailure(undefined)
    try {
      return await api.json<T>(path, { method, body })
    } catch (error) {
      if (user === undefined || user === api.user) this.setFailure({ error: toChatError(error), again })
      return undefined
    }
  }

  private chatPath(action: string): string {
    return `/api/ai/chats/${encodeURIComponent(this.host.chatId() ?? '')}/${action}`
  }
}
