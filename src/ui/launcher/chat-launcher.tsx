import { type KeyboardEvent, type ReactElement, type ReactNode, useId, useRef, useState } from 'react'
import { ChatRoot, type ChatRootProps } from '../chat-root.js'
import { isImeKey } from '../composer/keyboard.js'
import type { ConversationOptions } from '../conversation.js'
import { Icon } from '../icon.js'
import { useSettings } from '../settings.js'
import { LauncherContent } from './launcher-content.js'
import { Resizer } from './resizer.js'
import { useLauncherDialog } from './use-launcher-dialog.js'

export interface ChatLauncherProps extends Omit<ChatRootProps, 'children'>, ConversationOptions {
  /** A window in the corner, or a resizable panel of full height. Either fills a phone's screen. @default 'popup' */
  variant?: 'popup' | 'side'
  /** Whether it is open, controlled. */
  open?: boolean
  /** Whether it is open at first, when `open` is absent. */
  defaultOpen?: boolean
  onOpenChange?: (open: boolean) => void
  /** The chat, controlled; null for a new one. When absent, the launcher remembers its chat across reloads. */
  chatId?: string | null
  /** The new chat has got its id, or (null) another new chat is wanted. */
  onChatIdChange?: (chatId: string | null) => void
  /** Shown in the bar, in place of the title. */
  header?: ReactNode
  /** Begins its keys in `localStorage`. Launchers that should not share a chat need one each. */
  storageKey?: string
}

/** A button in the corner of the page that opens a chat. The chat's code loads on the first opening. */
export function ChatLauncher(props: ChatLauncherProps): ReactElement {
  const { className, features, defaultOpen = false, onOpenChange } = props
  const [ownOpen, setOwnOpen] = useState(defaultOpen)
  const open = props.open ?? ownOpen

  function setOpen(next: boolean): void {
    if (next === open) return
    setOwnOpen(next)
    onOpenChange?.(next)
  }

  return (
    <ChatRoot
      {...props}
      className={className ? `tw-launcher ${className}` : 'tw-launcher'}
      // A closed chat stays mounted, but must not go on listening.
      features={{ ...features, dictation: open && features?.dictation }}
    >
      <LauncherLayout {...props} open={open} onOpenChange={setOpen} />
    </ChatRoot>
  )
}

function LauncherLayout(props: ChatLauncherProps & { open: boolean; onOpenChange(open: boolean): void }): ReactElement {
  const { open, onOpenChange, variant = 'popup', storageKey = 'turnwire launcher' } = props
  const { labels } = useSettings()
  const id = useId()
  const dialog = useRef<HTMLDialogElement>(null)
  const button = useRef<HTMLButtonElement>(null)
  useLauncherDialog(open, dialog, button)
  const [hasOpened, setHasOpened] = useState(open)
  if (open && !hasOpened) setHasOpened(true)
  const close = (): void => onOpenChange(false)

  // Escape is first of all for what is open inside: an editor, a popover, another dialog, an input method.
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || event.defaultPrevented || isImeKey(event)) return
    if ((event.target as Element).closest('dialog') !== event.currentTarget) return
    event.preventDefault()
    close()
  }

  return (
    <>
      <button
        ref={button}
        type="button"
        className="tw-launcher-button"
        aria-label={labels.openLauncher}
        title={labels.openLauncher}
        aria-haspopup="dialog"
        aria-expanded={open}
        aria-controls={id}
        onClick={() => onOpenChange(true)}
      >
        <Icon name="chat" />
      </button>
      <dialog
        ref={dialog}
        id={id}
        className="tw-launcher-window"
        data-variant={variant}
        aria-label={labels.assistant}
        tabIndex={-1}
        onKeyDown={onKeyDown}
        // The browser closes a modal by itself, as for a phone's back gesture.
        onClose={({ currentTarget }) => currentTarget.open || close()}
      >
        {hasOpened && <LauncherContent {...props} storageKey={storageKey} dialog={dialog} onClose={close} />}
        {hasOpened && variant === 'side' && <Resizer panel={dialog} panelId={id} storageKey={`${storageKey} width`} />}
      </dialog>
    </>
  )
}
