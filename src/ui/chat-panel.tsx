import type { ReactElement, ReactNode } from 'react'
import { ChatRoot, type ChatRootProps } from './chat-root.js'
import { Conversation, type ConversationOptions } from './conversation.js'

export interface ChatPanelProps extends Omit<ChatRootProps, 'children'>, ConversationOptions {
  /** Null or absent: a chat is made on the first send, and kept. */
  chatId?: string | null
  onChatCreated?: (chatId: string) => void
  /** Shown in a bar above the messages. */
  header?: ReactNode
}

/** A complete chat. It fills its parent, or takes a height of its own if the parent has none. */
export function ChatPanel(props: ChatPanelProps): ReactElement {
  const { chatId, onChatCreated, models, emptyStatePrompts, disabled, scrollMode, header, ...root } = props
  return (
    <ChatRoot {...root}>
      <Conversation
        chatId={chatId}
        onChatCreated={onChatCreated}
        models={models}
        emptyStatePrompts={emptyStatePrompts}
        disabled={disabled}
        scrollMode={scrollMode}
        renderHeader={() => header && <div className="tw-header">{header}</div>}
      />
    </ChatRoot>
  )
}
