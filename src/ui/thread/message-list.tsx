import { memo, type ReactElement } from 'react'
import type { ChatMessage, UseChatResult } from '../../react/index.js'
import { Message as DefaultMessage, type MessageProps } from '../message/message.js'
import { isBetweenOutputs } from '../message/message-blocks.js'
import { useSettings } from '../settings.js'
import type { MessageGroup } from './group-messages.js'
import { SummaryMarker as DefaultSummaryMarker } from './summary-marker.js'
import { WaitingIndicator as DefaultWaitingIndicator } from './waiting-indicator.js'

/** A chat's messages in groups, with the waiting indicator and the summary marker in their places. */
export function MessageList({ chat, groups }: { chat: UseChatResult; groups: MessageGroup[] }): ReactElement {
  const { components, features } = useSettings()
  const { WaitingIndicator = DefaultWaitingIndicator } = components
  const { messages, status } = chat

  const lastSent = messages.findLast((message) => message.status !== 'queued')
  const waiting = status === 'submitted' || isBetweenOutputs(lastSent, features.reasoning)
  const waitingIn = waiting ? groupOf(groups, lastSent?.id) : undefined
  const { compactedSummary, compactedThroughId } = chat.chat ?? {}
  const summaryIn = compactedSummary ? groupOf(groups, compactedThroughId) : undefined

  return (
    <>
      {waiting && !lastSent && <WaitingIndicator />}
      {groups.map((group) => (
        <Group
          key={group.key}
          messages={group.messages}
          waitingAfter={group === waitingIn ? lastSent?.id : undefined}
          summary={group === summaryIn ? compactedSummary : undefined}
          summaryAfter={group === summaryIn ? compactedThroughId : undefined}
        />
      ))}
    </>
  )
}

function groupOf(groups: MessageGroup[], messageId: string | null | undefined): MessageGroup | undefined {
  return groups.findLast((group) => group.messages.some(({ id }) => id === messageId))
}

interface GroupProps {
  messages: ChatMessage[]
  waitingAfter?: string
  summary?: string | null
  summaryAfter?: string | null
}

const Group = memo(function Group({ messages, waitingAfter, summary, summaryAfter }: GroupProps): ReactElement {
  const { SummaryMarker = DefaultSummaryMarker, WaitingIndicator = DefaultWaitingIndicator } = useSettings().components
  // One keyed list, so that a queued message keeps its node when it moves above the indicator.
  const rows: ReactElement[] = []
  for (const message of messages) {
    rows.push(<MessageRow key={message.id} message={message} />)
    if (summary && message.id === summaryAfter) rows.push(<SummaryMarker key=" summary" summary={summary} />)
    if (message.id === waitingAfter) rows.push(<WaitingIndicator key=" waiting" />)
  }
  return <div className="tw-message-group">{rows}</div>
})

/** The memo is here, and not on `Message`, so that it also holds for an app's replacement. */
const MessageRow = memo(function MessageRow({ message }: MessageProps): ReactElement {
  const { Message = DefaultMessage } = useSettings().components
  return <Message message={message} />
})
