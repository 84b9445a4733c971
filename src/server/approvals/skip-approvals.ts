import { MESSAGES, type MessageData } from '../../schema/chat.js'
import { awaitsApproval, isApproval } from '../../schema/parts.js'
import type { Transaction } from '../../store/store.js'
import { CALL_CUT_SHORT } from '../turn/answer.js'
import { callOf, failed, isOpenCall, withApprovals } from './approval-parts.js'

/** The chat goes on: each call that its last answer still holds back gets a final result. */
export async function skipApprovals(tx: Transaction, chatId: string): Promise<void> {
  const [last] = await tx.list(MESSAGES, { where: { chatId }, orderDir: 'desc', limit: 1 })
  const parts = (last?.data as MessageData | undefined)?.parts ?? []
  const open = parts.filter(isApproval).filter((approval) => {
    return approval.data.state === 'pending' || callOf(parts, approval)?.toolInvocation.state === 'call'
  })
  if (!last || open.length === 0) return
  // With all calls decided, they may have run, in a turn that could not be saved.
  const settled = awaitsApproval(parts)
    ? withApprovals(parts, open, 'skipped')
    : parts.map((part) => (isOpenCall(part) ? failed(part, CALL_CUT_SHORT) : part))
  await tx.update(MESSAGES, last.recordId, { parts: settled })
}
