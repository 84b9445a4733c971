import { type ReactElement, type ReactNode, useContext } from 'react'
import { CopyButton } from '../../markdown/chrome/copy-button.js'
import type { ChatMessage } from '../../react/index.js'
import type { Feedback } from '../../schema/chat.js'
import { awaitsApproval } from '../../schema/parts.js'
import type { IconName } from '../icon.js'
import { IconButton } from '../icon-button.js'
import { onDemand } from '../on-demand.js'
import { useSettings } from '../settings.js'
import { RunningContext, ThreadContext, type ThreadControls } from '../thread/thread-context.js'
import { blocksOf } from './message-blocks.js'

const BranchSwitcher = onDemand(async () => (await import('./branch-switcher.js')).BranchSwitcher)

interface MessageFooterProps {
  message: ChatMessage
  onEdit: () => void
  /** A short note. */
  children?: ReactNode
}

/** What can be done with a message. It hangs in the space below, so that nothing moves when it fills. */
export function MessageFooter({ message, onEdit, children }: MessageFooterProps): ReactElement {
  const { labels, features } = useSettings()
  const thread = useContext(ThreadContext)
  const { role, status, branch } = message
  const isDone = status !== 'streaming' && !awaitsApproval(message.parts)
  const Actions = role === 'user' ? QuestionActions : AnswerActions
  return (
    <div className="tw-message-footer">
      {thread && branch && branch.count > 1 && (role === 'user' ? features.edit : features.regenerate) && (
        <BranchSwitcher message={message} branch={branch} thread={thread} fallback={<div className="tw-branches" />} />
      )}
      {children}
      {isDone && (
        <div className="tw-actions">
          {status !== 'queued' && message.content !== '' && (
            <CopyButton text={() => textToCopy(message)} label={labels.copy} copiedLabel={labels.copied} />
          )}
          {role !== 'system' && thread?.disabled === false && (
            <Actions message={message} thread={thread} onEdit={onEdit} />
          )}
        </div>
      )}
    </div>
  )
}

type ActionsProps = MessageFooterProps & { thread: ThreadControls }

function QuestionActions({ message, thread, onEdit }: ActionsProps): ReactNode {
  const { labels, features } = useSettings()
  if (message.status !== 'queued')
    return features.edit && <ForkButton icon="pencil" label={labels.edit} message={message} onPress={onEdit} />

  function remove(): void {
    thread.moveOn()
    thread.announce(labels.announceRemoved)
    void thread.chat.current.removeQueued(message.id)
  }
  return (
    <>
      <IconButton icon="pencil" label={labels.edit} onClick={onEdit} />
      <IconButton icon="trash" label={labels.removeQueued} onClick={remove} />
    </>
  )
}

function AnswerActions({ message, thread }: ActionsProps): ReactElement {
  const { labels, features, onFeedback } = useSettings()
  const { id: messageId, feedback, createdAt } = message

  async function rate(pressed: Feedback): Promise<void> {
    const { chatId, rate } = thread.chat.current
    if (!chatId || createdAt === undefined) return
    const rating = pressed === feedback ? null : pressed
    if (await rate(messageId, rating)) onFeedback?.({ chatId, messageId, rating })
  }

  function regenerate(): void {
    thread.moveOn()
    void thread.chat.current.regenerate(messageId)
  }

  const thumb = (rating: Feedback, icon: IconName, label: string): ReactElement => (
    <IconButton
      icon={icon}
      label={label}
      aria-pressed={feedback === rating}
      aria-disabled={createdAt === undefined}
      onClick={() => void rate(rating)}
    />
  )
  return (
    <>
      {features.feedback && thumb('up', 'thumbUp', labels.goodAnswer)}
      {features.feedback && thumb('down', 'thumbDown', labels.badAnswer)}
      {features.regenerate && (
        <ForkButton icon="refresh" label={labels.regenerate} message={message} onPress={regenerate} />
      )}
    </>
  )
}

interface ForkButtonProps {
  icon: IconName
  label: string
  message: ChatMessage
  onPress: () => void
}

/** A branch starts from a stored message, between turns. Until then the button keeps its place, and the focus. */
function ForkButton({ icon, label, message, onPress }: ForkButtonProps): ReactElement {
  const isOff = useContext(RunningContext) || message.createdAt === undefined
  return <IconButton icon={icon} label={label} aria-disabled={isOff} onClick={isOff ? undefined : onPress} />
}

/** `content` runs the text before a tool call straight into the text after it. */
function textToCopy({ parts }: ChatMessage): string {
  return blocksOf(parts)
    .flatMap((block) => (block.type === 'text' ? block.text : []))
    .join('\n\n')
}
