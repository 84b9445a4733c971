import { useContext, useState } from 'react'
import type { ApprovalDecision } from '../../react/index.js'
import type { ApprovalPart } from '../../schema/parts.js'
import { useSettings } from '../settings.js'
import { RunningContext, ThreadContext } from '../thread/thread-context.js'
import type { ToolApproval } from './tool-call.js'

/** The state and the actions of one request for approval. */
export function useApproval({ id, data: { state, toolCallId } }: ApprovalPart): Omit<ToolApproval, 'controlsRef'> {
  const { features } = useSettings()
  const thread = useContext(ThreadContext)
  const running = useContext(RunningContext)
  const [sending, setSending] = useState(false)
  const disabled = !thread || thread.disabled || running || sending || state !== 'pending'

  async function decide(decision: ApprovalDecision): Promise<void> {
    if (disabled) return
    // The next card, and not its button, so that a second Enter approves nothing unread.
    const cards = thread.viewport.current?.querySelectorAll<HTMLElement>('.tw-approval') ?? []
    const next = [...cards].find((card) => card.dataset.call !== toolCallId)
    if (next) next.focus()
    else thread.moveOn()
    setSending(true)
    await thread.chat.current.answerApproval(id, decision)
    setSending(false)
  }

  return {
    state,
    disabled,
    approve: () => void decide('approve'),
    deny: () => void decide('deny'),
    alwaysAllow: features.alwaysAllow ? () => void decide('always') : undefined,
  }
}
