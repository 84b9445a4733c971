import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react'
import type { ChatRow } from '../react/index.js'
import { ChatRoot, type ChatRootProps } from './chat-root.js'
import { focusComposer } from './composer/focus-composer.js'
import { Conversation, type ConversationOptions } from './conversation.js'
import { ChatHistory as DefaultChatHistory } from './history/chat-history.js'
import { useDrawer } from './history/use-drawer.js'
import { IconButton } from './icon-button.js'
import { Modal } from './modal.js'
import { useSettings } from './settings.js'

interface PageOptions extends ConversationOptions {
  /** The open chat, controlled; null for a new one. */
  chatId?: string | null
  /** The chat that is open at first, when `chatId` is absent. */
  defaultChatId?: string | null
  /** `created` means that the open new chat has got its id: replace the history entry, don't add one. */
  onChatIdChange?: (chatId: string | null, reason: 'selected' | 'created' | 'deleted') => void
  /** Shown at the end of the bar above the messages. */
  header?: ReactNode
  /** Shown at the top of the history rail. */
  railHeader?: ReactNode
  /** Shown at the bottom of the history rail. */
  railFooter?: ReactNode
}

export interface AssistantPageProps extends Omit<ChatRootProps, 'children'>, PageOptions {}

/** A chat beside its history. It fills its parent, or the viewport if the parent has no height. */
export function AssistantPage(props: AssistantPageProps): ReactElement {
  return (
    <ChatRoot {...props} className={props.className ? `tw-page ${props.className}` : 'tw-page'}>
      <PageLayout {...props} />
    </ChatRoot>
  )
}

function PageLayout(props: PageOptions): ReactElement {
  const { defaultChatId = null, onChatIdChange, header, railHeader, railFooter } = props
  const { labels, components } = useSettings()
  const { ChatHistory = DefaultChatHistory } = components
  const [ownChatId, setOwnChatId] = useState(defaultChatId)
  const chatId = props.chatId === undefined ? ownChatId : props.chatId
  const drawer = useDrawer()

  // In an effect, because nothing behind the drawer can take the focus until the drawer is gone.
  const layout = useRef<HTMLDivElement>(null)
  const [newChats, setNewChats] = useState(0)
  useEffect(() => {
    if (newChats > 0) focusComposer(layout.current)
  }, [newChats])

  const change: NonNullable<PageOptions['onChatIdChange']> = (next, reason) => {
    if (next === chatId) return
    setOwnChatId(next)
    onChatIdChange?.(next, reason)
  }

  // A jump waits for its chat, which the app may open later, and is over once another is open.
  const [jump, setJump] = useState<{ chatId: string | null; target?: { messageId: string } }>()
  useEffect(() => setJump((current) => (current?.chatId === chatId ? current : undefined)), [chatId])

  function select(next: string | null, target?: { messageId: string }): void {
    setJump(target && { chatId: next, target })
    change(next, 'selected')
    drawer.close()
    if (next === null) setNewChats(newChats + 1)
  }

  const rail = (
    <>
      {(railHeader || drawer.isOpen) && (
        <div className="tw-rail-header">
          {railHeader}
          {drawer.isOpen && <IconButton icon="close" label={labels.closeHistory} onClick={drawer.close} />}
        </div>
      )}
      <ChatHistory chatId={chatId} onSelect={select} onDeleted={(id) => id === chatId && change(null, 'deleted')} />
      {railFooter && <div className="tw-rail-footer">{railFooter}</div>}
    </>
  )

  const renderHeader = (chat: ChatRow | undefined): ReactElement => (
    <div className="tw-header">
      <span ref={drawer.opener} className="tw-drawer-opener">
        <IconButton icon="sidebar" label={labels.openHistory} aria-haspopup="dialog" onClick={drawer.open} />
      </span>
      <h1 className="tw-title">
        <bdi>{chat?.title || labels.assistant}</bdi>
      </h1>
      {header}
      {drawer.isOffered && !drawer.isOpen && (
        <IconButton icon="compose" label={labels.newChat} onClick={() => select(null)} />
      )}
    </div>
  )

  return (
    <div ref={layout} className="tw-page-layout">
      {drawer.isOpen ? (
        <Modal className="tw-drawer" aria-label={labels.history} onClose={drawer.close}>
          {rail}
        </Modal>
      ) : (
        <div className="tw-rail">{rail}</div>
      )}
      <Conversation
        chatId={chatId}
        onChatCreated={(id) => change(id, 'created')}
        onNewChat={() => select(null)}
        models={props.models}
        emptyStatePrompts={props.emptyStatePrompts}
        disabled={props.disabled}
        scrollMode={props.scrollMode}
        target={jump?.chatId === chatId ? jump.target : undefined}
        renderHeader={renderHeader}
      />
    </div>
  )
}
