import { useEffect, useSyncExternalStore } from 'react'
import type { Typeset } from './typeset.js'

type Typesetter = Typeset | 'loading' | 'absent'

let typesetter: Typesetter = 'loading'
let isRequested = false
const listeners = new Set<() => void>()

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

async function load(): Promise<void> {
  if (isRequested) return
  isRequested = true
  try {
    typesetter = (await import('./typeset.js')).typeset
  } catch (error) {
    console.error('turnwire: math is shown as its source, because KaTeX did not load.', error)
    typesetter = 'absent'
    // The next formula tries again.
    isRequested = false
  }
  for (const listener of listeners) listener()
}

const onClient = (): Typesetter => typesetter
const onServer = (): Typesetter => 'absent'

/** Loads KaTeX. It is absent on the server, and after a load that failed. */
export function useTypesetter(): Typesetter {
  useEffect(() => {
    void load()
  }, [])
  return useSyncExternalStore(subscribe, onClient, onServer)
}
