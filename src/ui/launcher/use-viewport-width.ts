import { useSyncExternalStore } from 'react'

function subscribe(listener: () => void): () => void {
  addEventListener('resize', listener)
  return () => removeEventListener('resize', listener)
}

/** The window's width in pixels; infinite on the server. */
export function useViewportWidth(): number {
  return useSyncExternalStore(
    subscribe,
    () => innerWidth,
    () => Number.POSITIVE_INFINITY,
  )
}
