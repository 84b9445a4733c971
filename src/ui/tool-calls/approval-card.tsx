import { Fragment, type MouseEvent, type ReactElement, useId } from 'react'
import { Icon } from '../icon.js'
import { useSettings } from '../settings.js'
import { formatValue } from './format-value.js'
import type { ToolApproval, ToolCallProps } from './tool-call.js'

type ApprovalCardProps = Pick<ToolCallProps, 'toolName' | 'toolCallId' | 'input'> & { approval: ToolApproval }

/** Asks whether a call may run, and shows all that it would run with. */
export function ApprovalCard({ toolName, toolCallId, input, approval }: ApprovalCardProps): ReactElement {
  const { labels } = useSettings()
  const titleId = useId()
  const [before, after] = labels.approvalTitle.split('{tool}')
  const isNamed = typeof input === 'object' && input !== null && !Array.isArray(input)
  const values = isNamed ? Object.entries(input) : [[labels.toolInput, input] as const]

  function choice(label: string, decide: () => void, variant?: string): ReactElement {
    // The next card moves up under the second click of a double click.
    const onClick = ({ detail }: MouseEvent): void => void (detail > 1 || decide())
    return (
      <button
        type="button"
        className="tw-button"
        data-variant={variant}
        aria-disabled={approval.disabled}
        onClick={onClick}
      >
        {label}
      </button>
    )
  }

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset would join a form of the app's
    <div
      className="tw-approval"
      role="group"
      aria-labelledby={titleId}
      tabIndex={-1}
      data-tool={toolName}
      data-call={toolCallId}
      data-status="waiting"
      data-approval="pending"
    >
      <p id={titleId} className="tw-approval-title">
        <Icon name="shield" />
        <bdi>
          {before}
          {after !== undefined && <bdi className="tw-approval-tool">{toolName}</bdi>}
          {after}
        </bdi>
      </p>
      {values.length > 0 && (
        <dl className="tw-approval-input" dir="ltr" tabIndex={0}>
          {values.map(([name, value]) => (
            <Fragment key={name}>
              <dt className="tw-approval-name">{showReordering(name)}</dt>
              <dd className="tw-approval-value">{showReordering(formatValue(value))}</dd>
            </Fragment>
          ))}
        </dl>
      )}
      <div className="tw-approval-choices">
        {choice(labels.approve, approval.approve, 'primary')}
        {choice(labels.deny, approval.deny)}
        {approval.alwaysAllow && choice(labels.alwaysAllow, approval.alwaysAllow, 'quiet')}
      </div>
    </div>
  )
}

/** Characters that reorder the text around them are spelled out, so that an argument reads as what it is. */
function showReordering(text: string): string {
  return text.replace(/[\u202a-\u202e\u2066-\u2069]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`)
}
