import type { ApprovalDecision } from '../../schema/api.js'
import { MESSAGES, type MessageData } from '../../schema/chat.js'
import { refusal } from '../../schema/errors.js'
import { attachmentsOf } from '../../schema/files.js'
import { awaitsApproval, isApproval } from '../../schema/parts.js'
import type { DataRecord } from '../../schema/records.js'
import type { Transaction } from '../../store/store.js'
import { getLease, type Lease, type Runner, refuseIfRunning } from '../durable/lease.js'
import { chatNotFound, getChat } from '../history.js'
import { offeredModelId } from '../models.js'
import { findPartner } from '../pairs.js'
import type { Settings } from '../settings.js'
import { type RoomCheck, takeLease } from '../turn/admit-turn.js'
import type { Replay } from '../turn/replay.js'
import { allowTool } from './allowed-tools.js'
import { callOf, pendingApprovals, withApprovals } from './approval-parts.js'

export interface Decision {
  chatId: string
  approvalId: string
  decision: ApprovalDecision
}

/** The lease of the turn that continues the answer, and `paused` if this decision is the one that took it. */
export interface Decided {
  lease?: Lease
  paused?: DataRecord
}

/**
 * Records a decision in the chat's last answer, which holds the call and its arguments. The last decision takes the
 * lease in the same transaction, so a call runs once, however many servers are told.
 */
export async function decideApproval(
  tx: Transaction,
  settings: Settings,
  { chatId, approvalId, decision, ...runner }: Decision & Runner,
  checkRoom: RoomCheck,
): Promise<Decided> {
  const chat = await getChat(tx, chatId, runner.userId)
  if (!chat) throw chatNotFound()
  const [last] = await tx.list(MESSAGES, { where: { chatId }, orderDir: 'desc', limit: 1 })
  const { parts = [], replay } = (last?.data ?? {}) as Partial<MessageData> & { replay?: Replay }
  const approval = parts.filter(isApproval).find(({ id }) => id === approvalId)
  const state = decision === 'deny' ? 'denied' : 'approved'
  if (approval?.data.state === state) {
    const lease = await getLease(tx, chatId)
    return lease?.continues === last?.recordId ? { lease } : {}
  }
  if (approval && approval.data.state !== 'pending')
    throw refusal('conflict', `This call has already been ${approval.data.state}.`)
  await refuseIfRunning(tx, chatId)
  const question = last && (await findPartner(tx, last))
  if (!approval || !question) throw refusal('not_found', "The chat's last answer waits for no such approval.")

  const nameOf = (each: typeof approval): string => callOf(parts, each)?.toolInvocation.toolName ?? ''
  const toolName = nameOf(approval)
  const covered =
    decision === 'always' ? pendingApprovals(parts).filter((each) => nameOf(each) === toolName) : [approval]
  if (decision === 'always') await allowTool(tx, { userId: runner.userId, toolName })
  const decided = withApprovals(parts, covered, state)
  const paused = await tx.update(MESSAGES, last.recordId, { parts: decided })
  if (!paused || awaitsApproval(decided)) return {}

  const asked = question.data as MessageData
  const lease: Lease = {
    ...runner,
    chatId,
    modelId: offeredModelId(settings, replay?.modelId ?? chat.model),
    userMessageId: question.recordId,
    content: asked.content,
    parts: asked.parts && attachmentsOf(asked.parts),
    continues: paused.recordId,
  }
  await takeLease(tx, lease, checkRoom)
  return { lease, paused }
}
