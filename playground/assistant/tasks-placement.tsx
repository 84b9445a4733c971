import { type ComponentProps, type ReactElement, useEffect, useRef, useState, useSyncExternalStore } from 'react'
import { ChatRoot } from 'turnwire'
import { Icon } from './icon.js'
import { Tasks, useOpenTaskCount } from './tasks.js'

const WIDE = matchMedia('(min-width: 70rem)')

function onWidthChange(notify: () => void): () => void {
  WIDE.addEventListener('change', notify)
  return () => WIDE.removeEventListener('change', notify)
}

/** Whether the history, the chat and the tasks fit side by side. */
export function useHasRoomForTasks(): boolean {
  return useSyncExternalStore(onWidthChange, () => WIDE.matches)
}

/** A `ChatRoot` of its own gives the column the chat's colours and type. */
export function TasksAside({ theme }: Pick<ComponentProps<typeof ChatRoot>, 'theme'>): ReactElement {
  return (
    <aside className="tasks-aside" aria-label="Tasks">
      <ChatRoot theme={theme}>
        <Tasks />
      </ChatRoot>
    </aside>
  )
}

/** A button for the chat's header, whose count shows a change while the drawer is shut. */
export function TasksDrawer(): ReactElement {
  const [isOpen, setIsOpen] = useState(false)
  const openCount = useOpenTaskCount()
  return (
    <>
      <button type="button" className="tasks-opener" aria-haspopup="dialog" onClick={() => setIsOpen(true)}>
        Tasks {openCount > 0 && <span>{openCount}</span>}
      </button>
      {isOpen && <TasksDialog onClosed={() => setIsOpen(false)} />}
    </>
  )
}

function TasksDialog({ onClosed }: { onClosed: () => void }): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => dialog.current?.showModal(), [])
  // Closed by the browser before it unmounts, the dialog gives the focus back.
  const close = (): void => dialog.current?.close()
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the click is on the backdrop, and Escape does the same
    <dialog
      ref={dialog}
      className="tasks-drawer"
      aria-label="Tasks"
      onClose={onClosed}
      onClick={({ target }) => target === dialog.current && close()}
    >
      <Tasks
        action={
          <button type="button" className="tasks-button" aria-label="Close tasks" onClick={close}>
            <Icon name="close" />
          </button>
        }
      />
    </dialog>
  )
}
