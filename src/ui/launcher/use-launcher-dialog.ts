import { type RefObject, useRef, useSyncExternalStore } from 'react'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { focusComposer } from '../composer/focus-composer.js'

/** A phone, upright or on its side. launcher.css has the same query. */
const FULL_SCREEN = '(width < 30rem), (height < 30rem) and (pointer: coarse)'

const fullScreen = (): MediaQueryList | undefined => globalThis.matchMedia?.(FULL_SCREEN)

function subscribe(listener: () => void): () => void {
  const query = fullScreen()
  query?.addEventListener('change', listener)
  return () => query?.removeEventListener('change', listener)
}

/**
 * Opens and closes the dialog: beside the page, or as a modal where it covers the page. The focus goes in on opening,
 * and back on closing. A dialog that is open from the start leaves the focus alone.
 */
export function useLauncherDialog(
  open: boolean,
  dialog: RefObject<HTMLDialogElement | null>,
  button: RefObject<HTMLElement | null>,
): void {
  const isModal = useSyncExternalStore(
    subscribe,
    () => fullScreen()?.matches ?? false,
    () => false,
  )
  const wasOpen = useRef(open)
  const opener = useRef<Element | null>(null)

  useBeforePaint(() => {
    const element = dialog.current
    if (!element) return
    const focused = document.activeElement
    const hadFocus = element.contains(focused)
    const hasChanged = open !== wasOpen.current
    wasOpen.current = open

    // jsdom has no `close`, and apps test in it.
    element.close?.()
    // Not `show`, which would take the focus.
    if (open && isModal) element.showModal()
    else element.toggleAttribute('open', open)

    if (!hasChanged) {
      if (open && hadFocus) focus(focused)
    } else if (open) {
      opener.current = focused
      focus(element)
      focusComposer(element)
    } else if (hadFocus) {
      // The opener may be gone by now, or the page itself.
      focus(button.current)
      if (opener.current !== document.body) focus(opener.current)
    }
  }, [open, isModal, dialog, button])
}

function focus(element: Element | null): void {
  if (element instanceof HTMLElement) element.focus({ preventScroll: true })
}
