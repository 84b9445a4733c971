import { type MouseEvent, type ReactElement, useContext, useRef } from 'react'
import type { ChatMessage } from '../../react/index.js'
import { useBeforePaint } from '../../react/use-before-paint.js'
import type { Branch } from '../../schema/chat.js'
import { IconButton } from '../icon-button.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { RunningContext, type ThreadControls } from '../thread/thread-context.js'

interface BranchSwitcherProps {
  message: ChatMessage
  branch: Branch
  thread: ThreadControls
}

/** ‹ 2/3 ›. Each version is another message with another switcher, which takes over the focus and the place on screen. */
export function BranchSwitcher({ message, branch: { index, count }, thread }: BranchSwitcherProps): ReactElement {
  const { labels, locale } = useSettings()
  const { id, role, createdAt } = message
  const disabled = useContext(RunningContext) || thread.disabled || createdAt === undefined
  const group = useRef<HTMLDivElement>(null)
  const numbers = { index: (index + 1).toLocaleString(locale), count: count.toLocaleString(locale) }
  const name = fillLabel(labels.version, numbers)

  useBeforePaint(() => {
    const handover = thread.handover.current
    if (!group.current || handover?.role !== role || handover.index !== index || handover.from.isConnected) return
    thread.handover.current = undefined
    const { activeElement, body } = document
    if (activeElement === body || activeElement === thread.viewport.current)
      group.current.querySelectorAll('button')[handover.forward ? 1 : 0]?.focus({ preventScroll: true })
    thread.hold(group.current, handover.top)
    thread.announce(name)
  }, [thread, role, index, name])

  function step(icon: 'chevronBack' | 'chevronForward', label: string, to: number): ReactElement {
    const isOff = disabled || to < 0 || to >= count
    async function onClick({ currentTarget: from }: MouseEvent): Promise<void> {
      const isUnderWay = group.current?.contains(thread.handover.current?.from ?? null)
      if (isOff || isUnderWay || !group.current) return
      const { top } = group.current.getBoundingClientRect()
      thread.handover.current = { role, index: to, forward: to > index, from, top }
      if (!(await thread.chat.current.switchBranch(id, to))) thread.handover.current = undefined
    }
    // Not `disabled`, which would drop the focus at the first or the last version.
    return <IconButton icon={icon} label={label} aria-disabled={isOff} onClick={onClick} />
  }

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset would join a form of the app's
    <div ref={group} className="tw-branches" role="group" aria-label={name}>
      {step('chevronBack', labels.previousVersion, index - 1)}
      <span dir="ltr">{`${numbers.index}/${numbers.count}`}</span>
      {step('chevronForward', labels.nextVersion, index + 1)}
    </div>
  )
}
