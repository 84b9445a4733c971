import { type ComponentType, type ReactElement, type ReactNode, useEffect, useState, useSyncExternalStore } from 'react'
import { useSettings } from './settings.js'

/**
 * A part whose code is fetched when it is first shown. `fallback` stands in until then, and on the server.
 * Unlike `React.lazy`, a failed load takes nothing else down, and can be tried again.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props & { fallback?: ReactNode }> {
  let loaded: ComponentType<Props> | undefined
  const subscribe = () => () => {}

  return function OnDemand(props): ReactElement {
    // Hydration must find the fallback, even if another root has loaded the part.
    const Part = useSyncExternalStore(
      subscribe,
      () => loaded,
      () => undefined,
    )
    const [status, setStatus] = useState<'loading' | 'loaded' | 'failed'>('loading')

    useEffect(() => {
      if (Part || status !== 'loading') return
      load().then(
        (part) => {
          loaded = part
          setStatus('loaded')
        },
        () => setStatus('failed'),
      )
    }, [Part, status])

    if (Part) return <Part {...props} />
    return status === 'failed' ? <LoadFailure onRetry={() => setStatus('loading')} /> : <>{props.fallback}</>
  }
}

function LoadFailure({ onRetry }: { onRetry: () => void }): ReactElement {
  const { labels } = useSettings()
  return (
    <span className="tw-part-failed" role="alert">
      {labels.partFailed}
      <button type="button" className="tw-button" onClick={onRetry}>
        {labels.retry}
      </button>
    </span>
  )
}
