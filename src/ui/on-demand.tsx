import {
  type ComponentType,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useState,
  useSyncExternalStore,
} from 'react'
import { useSettings } from './settings.js'

const subscribe = () => () => {}

/**
 * A part whose code is fetched when it is first shown. `fallback` stands in until then, and on the server.
 * Unlike `React.lazy`, a failed load takes nothing else down: it shows a notice with Retry, or nothing if `optional`.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  { optional = false } = {},
): ComponentType<Props & { fallback?: ReactNode }> {
  let loaded: ComponentType<Props> | undefined

  // biome-ignore lint/correctness/noComponentHookFactories: like `lazy`, this is called once, at the top of a module
  return function OnDemand(props): ReactNode {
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
    return status === 'failed' && !optional ? <LoadFailure onRetry={() => setStatus('loading')} /> : props.fallback
  }
}

function LoadFailure({ onRetry }: { onRetry: () => void }): ReactElement {
  const { labels } = useSettings()

  // The button goes away, and would take the focus with it.
  function retry({ currentTarget }: MouseEvent): void {
    currentTarget.closest<HTMLElement>('[tabindex]')?.focus({ preventScroll: true })
    onRetry()
  }

  return (
    <span className="tw-part-failed" role="alert">
      <bdi>{labels.partFailed}</bdi>
      <button type="button" className="tw-button" onClick={retry}>
        {labels.retry}
      </button>
    </span>
  )
}
