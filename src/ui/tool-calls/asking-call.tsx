import { type ComponentType, type ReactElement, useState } from 'react'
import { useBeforePaint } from '../../react/use-before-paint.js'
import type { ApprovalPart } from '../../schema/parts.js'
import { ApprovalCard } from './approval-card.js'
import type { ToolCallProps } from './tool-call.js'
import { useApproval } from './use-approval.js'

interface AskingCallProps {
  call: ToolCallProps
  request: ApprovalPart
  Call: ComponentType<ToolCallProps>
}

/** Whatever shows the call, there is a way to answer: the card stays until something else has taken on that job. */
export function AskingCall({ call, request, Call }: AskingCallProps): ReactElement {
  // Unknown until the call has mounted: a second card, though never painted, would mislead the scrolling.
  const [controls, controlsRef] = useState<HTMLElement | null>()
  useBeforePaint(() => controlsRef((taken) => taken ?? null), [])
  const approval = { ...useApproval(request), controlsRef }
  return (
    <>
      <Call {...call} approval={approval} />
      {approval.state === 'pending' && controls === null && <ApprovalCard {...call} approval={approval} />}
    </>
  )
}
