import { useEffect, useState } from 'react'

/**
 * Whether the text around `probe` is light, however the page has made it so. No event tells of a new colour, but one
 * tells of a transition to it. Undefined until it is known.
 */
export function useDarkPage(probe: { current: HTMLElement | null }): boolean | undefined {
  const [isDark, setIsDark] = useState<boolean>()
  useEffect(() => {
    const element = probe.current
    if (!element) return
    const look = (): void => setIsDark(isLight(getComputedStyle(element).color))
    // Important, to outlast a page's rule against all motion.
    element.style.setProperty('transition', 'color 1ms', 'important')
    element.addEventListener('transitionend', look)
    // What is hidden has no transitions, so it is looked at again when it shows.
    const shown = typeof IntersectionObserver === 'undefined' ? undefined : new IntersectionObserver(look)
    shown?.observe(element)
    look()
    return () => {
      element.removeEventListener('transitionend', look)
      shown?.disconnect()
    }
  }, [probe])
  return isDark
}

/** A computed colour is `rgb()`, `color()` with channels up to 1, or in a space that starts with its lightness. */
function isLight(colour: string): boolean {
  const [first = 0, second = 0, third = 0] = colour.match(/(?<=[( ])[\d.]+/g)?.map(Number) ?? []
  if (/^ok/.test(colour)) return first > 0.6
  if (/^l/.test(colour)) return first > 55
  return (0.3 * first + 0.6 * second + 0.1 * third) / (colour.startsWith('rgb') ? 255 : 1) > 0.5
}
