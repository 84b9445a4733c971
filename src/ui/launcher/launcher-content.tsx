import type { ReactElement, RefObject } from 'react'
import { focusComposer } from '../composer/focus-composer.js'
import { IconButton } from '../icon-button.js'
import { onDemand } from '../on-demand.js'
import { useSettings } from '../settings.js'
import type { ChatLauncherProps } from './chat-launcher.js'
import { useRemembered } from './use-remembered.js'

const LauncherChat = onDemand(async () => (await import('./launcher-chat.js')).LauncherChat)

interface LauncherContentProps extends ChatLauncherProps {
  storageKey: string
  dialog: RefObject<HTMLElement | null>
  onClose: () => void
}

/** The launcher's bar, and under it the chat that it remembers. */
export function LauncherContent(props: LauncherContentProps): ReactElement {
  const { storageKey, userId, header, dialog, onChatIdChange, onClose } = props
  const { labels } = useSettings()
  const [remembered, remember] = useRemembered(`${storageKey} chat ${userId ?? ''}`)
  const isControlled = props.chatId !== undefined
  const chatId = isControlled ? props.chatId : remembered

  function change(next: string | null): void {
    if (next === chatId) return
    if (!isControlled) remember(next)
    onChatIdChange?.(next)
  }

  function startNewChat(): void {
    change(null)
    focusComposer(dialog.current)
  }

  return (
    <>
      <div className="tw-header">
        <div className="tw-title">{header ?? labels.assistant}</div>
        <IconButton icon="compose" label={labels.newChat} onClick={startNewChat} />
        <IconButton icon="close" label={labels.closeLauncher} onClick={onClose} />
      </div>
      <LauncherChat
        dialog={dialog}
        chatId={chatId}
        onChatCreated={change}
        onNewChat={startNewChat}
        // A remembered chat may have been deleted since, or be another user's.
        onChatMissing={isControlled ? undefined : () => change(null)}
        models={props.models}
        emptyStatePrompts={props.emptyStatePrompts}
        disabled={props.disabled}
        scrollMode={props.scrollMode}
        fallback={<p className="tw-launcher-loading">{labels.loading}</p>}
      />
    </>
  )
}
