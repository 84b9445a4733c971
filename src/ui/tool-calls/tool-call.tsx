import { type ReactElement, type ReactNode, useContext, useState } from 'react'
import { Icon } from '../icon.js'
import { onDemand } from '../on-demand.js'
import { useSettings } from '../settings.js'
import { ThreadContext } from '../thread/thread-context.js'
import { formatValue } from './format-value.js'

/** A call's request for the user's consent, and the ways to answer it. */
export interface ToolApproval {
  /** `skipped`: the chat went on without a decision. */
  state: 'pending' | 'approved' | 'denied' | 'skipped'
  /** The actions do nothing now: it is decided, a decision is on its way, a turn runs, or the chat is disabled. */
  disabled: boolean
  approve(): void
  deny(): void
  /** Approves this call and later ones of its tool. Absent when that feature is off. */
  alwaysAllow?: () => void
  /** Put it on the element that holds buttons of your own. While there is none, the standard card is shown too. */
  controlsRef(element: HTMLElement | null): void
}

/** A tool call as it stands. Check `status` to reach `output` or `error`. */
export type ToolCallProps<Input = unknown, Output = unknown> = {
  toolName: string
  toolCallId: string
  /** As the model wrote it. That of a failed call may not fit the tool's schema. */
  input: Input
  /** Present when the call has asked for approval. It is `waiting` until then, and `failed` if it did not get it. */
  approval?: ToolApproval
} & (
  | { status: 'waiting' }
  | { status: 'running' }
  | { status: 'done'; output: Output }
  | { status: 'failed'; error: string }
)

type ToolTypes = Record<string, { input: unknown; output: unknown }>

/** A method's type, because its parameter is bivariant: a renderer of one tool then fits where any tool's is taken. */
type ToolRenderer<Input, Output> = { render(props: ToolCallProps<Input, Output>): ReactNode }['render']

/** Components by tool name. `Tools` gives each one's `input` and `output`, as the AI SDK's `InferUITools` does. */
export type ToolRenderers<Tools extends ToolTypes = ToolTypes> = {
  [Name in keyof Tools]?: ToolRenderer<Tools[Name]['input'], Tools[Name]['output']>
}

const STATES = {
  running: { icon: 'spinner', label: 'toolRunning' },
  done: { icon: 'check', label: 'toolDone' },
  failed: { icon: 'alert', label: 'toolFailed' },
  waiting: { icon: 'shield', label: 'toolWaiting' },
  denied: { icon: 'close', label: 'toolDenied' },
  skipped: { icon: 'stopped', label: 'toolSkipped' },
} as const

const ApprovalCard = onDemand(async () => (await import('./approval-card.js')).ApprovalCard)
const AllowedTool = onDemand(async () => (await import('./allowed-tool.js')).AllowedTool)

/** A row with the tool's name and state, which opens to its input and result. A call that waits is a card that asks. */
export function ToolCall(call: ToolCallProps): ReactElement {
  const { labels, features } = useSettings()
  const thread = useContext(ThreadContext)
  // Results can be large, so they are neither formatted nor mounted until asked for.
  const [opened, setOpened] = useState(false)
  const { approval } = call
  if (approval?.state === 'pending') {
    return (
      <div ref={approval.controlsRef}>
        <ApprovalCard {...call} approval={approval} />
      </div>
    )
  }
  const refusal = approval?.state === 'approved' ? undefined : approval?.state
  const { icon, label } = STATES[refusal ?? call.status]
  return (
    <details
      className="tw-tool"
      data-tool={call.toolName}
      data-status={call.status}
      data-approval={approval?.state}
      onToggle={(event) => setOpened(event.currentTarget.open)}
    >
      <summary className="tw-tool-summary">
        <Icon name={icon} />
        <span className="tw-tool-name">{call.toolName}</span> <span className="tw-tool-status">{labels[label]}</span>
        <Icon name="chevron" />
      </summary>
      {opened && (
        <dl className="tw-tool-details">
          <Detail name={labels.toolInput} value={call.input} />
          {call.status === 'done' && <Detail name={labels.toolResult} value={call.output} />}
          {call.status === 'failed' && !refusal && <Detail name={labels.toolError} value={call.error} />}
        </dl>
      )}
      {opened && features.alwaysAllow && thread?.disabled === false && <AllowedTool toolName={call.toolName} />}
    </details>
  )
}

function Detail({ name, value }: { name: string; value: unknown }): ReactElement {
  return (
    <>
      <dt className="tw-tool-term">{name}</dt>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <dd className="tw-tool-value" dir="ltr" tabIndex={0}>
        {formatValue(value)}
      </dd>
    </>
  )
}
