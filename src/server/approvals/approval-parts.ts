import {
  type Approval,
  type ApprovalPart,
  isApproval,
  type MessagePart,
  type ToolInvocationPart,
} from '../../schema/parts.js'

/** The results that the model and the user get for a call that never ran. */
export const NOT_RUN = {
  denied: 'The user denied this call, so it was not run.',
  skipped: 'This call was not run: the user did not approve it before the conversation went on.',
  ended: 'This call was not run: the answer ended before it could be approved.',
}

export function isOpenCall(part: { type: string }): part is ToolInvocationPart {
  return part.type === 'tool-invocation' && (part as ToolInvocationPart).toolInvocation.state === 'call'
}

/** The call that an approval is about. Providers use an id again in later steps. */
export function callOf(parts: readonly MessagePart[], approval: ApprovalPart): ToolInvocationPart | undefined {
  return parts
    .slice(0, parts.indexOf(approval))
    .findLast((part) => part.type === 'tool-invocation' && part.toolCallId === approval.data.toolCallId) as
    | ToolInvocationPart
    | undefined
}

export function pendingApprovals(parts: readonly MessagePart[]): ApprovalPart[] {
  return parts.filter(isApproval).filter(({ data }) => data.state === 'pending')
}

/** The parts with these approvals in a new state. Unless that is `approved`, their calls get their final result. */
export function withApprovals(
  parts: readonly MessagePart[],
  approvals: ApprovalPart[],
  state: Exclude<Approval['state'], 'pending'>,
): MessagePart[] {
  const calls = approvals.map((approval) => callOf(parts, approval))
  return parts.map((part) => {
    if (isApproval(part)) return approvals.includes(part) ? { ...part, data: { ...part.data, state } } : part
    return state !== 'approved' && isOpenCall(part) && calls.includes(part) ? failed(part, NOT_RUN[state]) : part
  })
}

export function failed(call: ToolInvocationPart, error: string): ToolInvocationPart {
  return { ...call, toolInvocation: { ...call.toolInvocation, state: 'result', result: { success: false, error } } }
}
