import { type KeyboardEvent, type ReactElement, useId, useRef, useState } from 'react'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { Icon, type IconName } from '../icon.js'
import { IconButton } from '../icon-button.js'
import { placeMenu } from './place-menu.js'

export interface MenuItem {
  icon: IconName
  label: string
  danger?: boolean
  onChoose: () => void
}

interface RowMenuProps {
  label: string
  tabIndex: number
  items: MenuItem[]
}

/** A button that opens a menu, with the keys of the ARIA menu pattern. */
export function RowMenu({ label, tabIndex, items }: RowMenuProps): ReactElement {
  const id = useId()
  const anchor = useRef<HTMLSpanElement>(null)
  const menu = useRef<HTMLDivElement>(null)
  const [isOpen, setOpen] = useState(false)

  useBeforePaint(() => {
    if (!anchor.current || !menu.current) return
    const stopPlacing = placeMenu(menu.current, anchor.current)
    menu.current.querySelector('button')?.focus({ preventScroll: true })
    return stopPlacing
  }, [isOpen])

  function close(): void {
    anchor.current?.querySelector('button')?.focus()
    setOpen(false)
  }

  function onKeyDown(event: KeyboardEvent<HTMLDivElement>): void {
    const { key, currentTarget } = event
    const buttons = [...currentTarget.querySelectorAll('button')]
    const at = buttons.indexOf(event.target as HTMLButtonElement)
    const moves: Record<string, number> = { ArrowUp: at - 1, ArrowDown: (at + 1) % buttons.length, Home: 0, End: -1 }
    const to = moves[key]
    if (key === 'Escape' || key === 'Tab') close()
    else if (to !== undefined) buttons.at(to)?.focus()
    else if (/^\S$/u.test(key) && !event.ctrlKey && !event.metaKey) nextStartingWith(key, buttons, at)?.focus()
    else return
    // Otherwise the arrows also move between rows, and Escape closes the drawer.
    event.preventDefault()
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only watches the focus of what is inside
    <span
      ref={anchor}
      className="tw-chat-actions"
      data-open={isOpen ? '' : undefined}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || setOpen(false)}
      // Safari gives a pressed button no focus, so the menu would close before the click.
      onMouseDown={(event) => isOpen && event.preventDefault()}
    >
      <IconButton
        icon="more"
        label={label}
        tabIndex={tabIndex}
        aria-haspopup="menu"
        aria-expanded={isOpen}
        aria-controls={isOpen ? id : undefined}
        onClick={() => (isOpen ? close() : setOpen(true))}
      />
      {isOpen && (
        <div ref={menu} id={id} className="tw-row-menu" role="menu" aria-label={label} onKeyDown={onKeyDown}>
          {items.map(({ icon, label, danger, onChoose }) => (
            <button
              key={label}
              type="button"
              role="menuitem"
              className="tw-row-menu-item"
              data-variant={danger ? 'danger' : undefined}
              tabIndex={-1}
              onClick={() => {
                close()
                onChoose()
              }}
            >
              <Icon name={icon} />
              {label}
            </button>
          ))}
        </div>
      )}
    </span>
  )
}

function nextStartingWith(letter: string, buttons: HTMLElement[], at: number): HTMLElement | undefined {
  const inTurn = [...buttons.slice(at + 1), ...buttons]
  return inTurn.find((button) => button.textContent?.toLowerCase().startsWith(letter.toLowerCase()))
}
