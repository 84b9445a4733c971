import { Component, memo, type NamedExoticComponent, type ReactElement, type ReactNode } from 'react'
import { type ApprovalPart, isToolFailure, type ToolInvocationPart } from '../../schema/parts.js'
import type { ChatLabels } from '../labels/index.js'
import { onDemand } from '../on-demand.js'
import { useSettings } from '../settings.js'
import { ToolCall as DefaultToolCall, type ToolCallProps } from './tool-call.js'

interface ToolPartProps {
  part: ToolInvocationPart
  approval?: ApprovalPart
  /** The answer is still streaming, so a call without a result may yet get one. */
  live: boolean
}

const AskingCall = onDemand(async () => (await import('./asking-call.js')).AskingCall)

/** Shows a call with its tool's renderer, or as the plain row. */
export const ToolPart: NamedExoticComponent<ToolPartProps> = memo(function ToolPart(props: ToolPartProps) {
  const call = callOf(props, useSettings().labels)
  return props.approval ? <AskingCall call={call} request={props.approval} Call={Call} /> : <Call {...call} />
})

function Call(call: ToolCallProps): ReactElement {
  const { components, toolRenderers } = useSettings()
  const { ToolCall = DefaultToolCall } = components
  // The model chooses the name, and may choose `constructor`.
  const Renderer = Object.hasOwn(toolRenderers, call.toolName) ? toolRenderers[call.toolName] : undefined
  const row = <ToolCall {...call} />
  if (!Renderer) return row
  return (
    <Fallback status={call.status} instead={row}>
      <Renderer {...call} />
    </Fallback>
  )
}

function callOf({ part, approval, live }: ToolPartProps, labels: ChatLabels): ToolCallProps {
  const { toolName, args: input, state, result } = part.toolInvocation
  const call = { toolName, toolCallId: part.toolCallId, input }
  if (state === 'call') {
    const decided = approval?.data.state
    // An approved call starts only when the others of its answer are decided too.
    if (decided === 'pending' || (decided === 'approved' && !live)) return { ...call, status: 'waiting' }
    if (decided === 'denied') return { ...call, status: 'failed', error: labels.toolDenied }
    if (decided === 'skipped') return { ...call, status: 'failed', error: labels.toolSkipped }
    return live ? { ...call, status: 'running' } : { ...call, status: 'failed', error: labels.interrupted }
  }
  if (!isToolFailure(result)) return { ...call, status: 'done', output: result }
  // A tool may report a failure of its own, in a shape of its own.
  return { ...call, status: 'failed', error: typeof result.error === 'string' ? result.error : JSON.stringify(result) }
}

interface FallbackProps {
  status: ToolCallProps['status']
  instead: ReactNode
  children: ReactNode
}

/** A renderer reads what a model wrote. If it throws, the chat must not go down with it, now and at every reload. */
class Fallback extends Component<FallbackProps, { failed: boolean }> {
  override state = { failed: false }

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true }
  }

  override componentDidUpdate(before: FallbackProps, { failed }: { failed: boolean }): void {
    if (failed && before.status !== this.props.status) this.setState({ failed: false })
  }

  override render(): ReactNode {
    return this.state.failed ? this.props.instead : this.props.children
  }
}
