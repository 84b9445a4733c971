const GAP = 4

/**
 * Keeps a menu at its anchor's end, below it if there is room, and inside the viewport. It is shown in the top layer,
 * where the rail's scrolling does not clip it. Gives the function that stops following the anchor.
 */
export function placeMenu(menu: HTMLElement, anchor: HTMLElement): () => void {
  // jsdom has no popovers, and apps test in it.
  if (typeof menu.showPopover === 'function') {
    menu.popover = 'manual'
    menu.showPopover()
  }

  function place(): void {
    const { top, bottom, left, right } = anchor.getBoundingClientRect()
    const { offsetWidth: width, offsetHeight: height } = menu
    const x = getComputedStyle(anchor).direction === 'rtl' ? left : right - width
    const y = bottom + height + 2 * GAP <= innerHeight ? bottom + GAP : top - GAP - height
    menu.style.left = `${Math.max(GAP, Math.min(x, innerWidth - width - GAP))}px`
    menu.style.top = `${Math.max(GAP, y)}px`
  }

  place()
  addEventListener('resize', place)
  addEventListener('scroll', place, true)
  return () => {
    removeEventListener('resize', place)
    removeEventListener('scroll', place, true)
  }
}
