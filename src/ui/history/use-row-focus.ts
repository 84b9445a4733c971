import { type FocusEvent, type HTMLAttributes, type KeyboardEvent, type RefObject, useRef, useState } from 'react'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { isImeKey } from '../composer/keyboard.js'

interface RowFocus {
  /** The row that has, or last had, the focus. */
  focusedKey: string | undefined
  handlers: Pick<HTMLAttributes<HTMLElement>, 'onFocus' | 'onBlur' | 'onKeyDown'>
}

/** Moves the focus between rows by arrow keys, and catches it when its row is renamed, regrouped or deleted. */
export function useRowFocus(history: RefObject<HTMLElement | null>): RowFocus {
  const [focusedKey, setFocusedKey] = useState<string>()
  const held = useRef<{ element: Element; id: string | undefined; index: number } | null>(null)
  const rows = (): HTMLElement[] => [...(history.current?.querySelectorAll<HTMLElement>('[data-row]') ?? [])]
  const focusRow = (row: Element | null | undefined): void => row?.querySelector('button')?.focus()

  useBeforePaint(() => {
    if (!held.current || held.current.element.isConnected) return
    const page = history.current?.ownerDocument
    if (page?.activeElement !== page?.body) return
    const { id, index } = held.current
    const all = rows()
    focusRow(all.find((row) => row.dataset.row === id) ?? all[index] ?? all.at(-1) ?? history.current)
  })

  function onFocus({ target }: FocusEvent<HTMLElement>): void {
    if (target.closest('.tw-confirm')) return
    const all = rows()
    const index = all.findIndex((row) => row.contains(target))
    const id = all[index]?.dataset.row
    // Outside the rows, only the buttons after the last one ever go away.
    held.current = { element: target, id, index: index < 0 ? all.length : index }
    if (id) setFocusedKey(id)
  }

  function onBlur({ target, currentTarget, relatedTarget }: FocusEvent<HTMLElement>): void {
    if (!currentTarget.contains(relatedTarget) && !target.closest('.tw-confirm')) held.current = null
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const { target, key } = event
    const all = rows()
    const leavesSearch = key === 'ArrowDown' && (target as Element).matches('.tw-search-input') && !isImeKey(event)
    if (leavesSearch) {
      event.preventDefault()
      focusRow(all[0])
    }
    if (!(target instanceof HTMLButtonElement) || event.defaultPrevented) return
    const at = all.findIndex((row) => row.contains(target))
    const moves: Record<string, number> = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: all.length - 1 }
    const to = moves[key]
    if (at < 0 || to === undefined) return
    event.preventDefault()
    focusRow(all[to])
  }

  return { focusedKey, handlers: { onFocus, onBlur, onKeyDown } }
}
