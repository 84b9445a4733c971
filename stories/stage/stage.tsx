import { type ReactElement, type ReactNode, useEffect, useState } from 'react'
import { RecordScope } from 'turnwire'
import { type Backend, type Pace, type Scene, startBackend } from './backend.js'

interface StageProps {
  scene?: Scene
  theme: 'auto' | 'light' | 'dark'
  direction: 'ltr' | 'rtl'
  pace: Pace
  children: (seeded: object | undefined) => ReactNode
}

let current: Backend | undefined

/** The server of the story on show, for its `play`. */
export function currentBackend(): Backend {
  if (!current) throw new Error('No story is on show.')
  return current
}

/** A story's `parameters`, typed. */
export const scene = (value: Scene): { scene: Scene } => ({ scene: value })

/** The host page of a story, with a fresh server and client. */
export function Stage({ scene: given, theme, direction, pace, children }: StageProps): ReactElement {
  const [firstScene] = useState(given ?? {})
  const [ready, setReady] = useState<{ backend: Backend; seeded?: object }>()

  useEffect(() => {
    // Drafts and the launcher's width would otherwise pass from one story to the next.
    for (const key of Object.keys(localStorage)) if (key.startsWith('turnwire')) localStorage.removeItem(key)
    const backend = startBackend(firstScene)
    current = backend
    void Promise.resolve(firstScene.seed?.(backend.store)).then((seeded) => setReady({ backend, seeded }))
    return () => void backend.close()
  }, [firstScene])

  useEffect(() => ready?.backend.setPace(pace), [ready, pace])

  return (
    <main className="stage" data-theme={theme} dir={direction}>
      <h1 className="stage-title">Story</h1>
      {ready && <RecordScope fetch={ready.backend.fetch}>{children(ready.seeded)}</RecordScope>}
    </main>
  )
}
