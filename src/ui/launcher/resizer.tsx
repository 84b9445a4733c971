import { type KeyboardEvent, type PointerEvent, type ReactElement, type RefObject, useRef } from 'react'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { useSettings } from '../settings.js'
import { useRemembered } from './use-remembered.js'
import { useViewportWidth } from './use-viewport-width.js'

const MIN_PX = 320
const DEFAULT_PX = 420
const MAX_PX = 960
const STEP_PX = 24
/** How much of the page stays in view at the least. */
const PAGE_PX = 64

interface ResizerProps {
  panel: RefObject<HTMLElement | null>
  panelId: string
  storageKey: string
}

/** The side panel's inner edge. It sets the width on the panel itself, so that a drag renders nothing else. */
export function Resizer({ panel, panelId, storageKey }: ResizerProps): ReactElement {
  const { labels } = useSettings()
  const [stored, store] = useRemembered(storageKey)
  const max = Math.max(MIN_PX, Math.min(MAX_PX, useViewportWidth() - PAGE_PX))
  const fit = (pixels: number): number => Math.round(Math.max(MIN_PX, Math.min(max, pixels)))
  const width = fit(Number(stored) || DEFAULT_PX)
  const resize = (pixels: number): void => store(String(fit(pixels)))
  const grip = useRef({ x: 0, width })

  useBeforePaint(() => panel.current?.style.setProperty('--tw-side-width', `${width}px`), [panel, width])

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEP_PX * growthToTheRight(event.currentTarget)
    const next = { ArrowRight: width + step, ArrowLeft: width - step, Home: MIN_PX, End: max }[event.key]
    if (next === undefined || event.altKey || event.metaKey) return
    event.preventDefault()
    resize(next)
  }

  function onPointerDown({ button, currentTarget, pointerId, clientX }: PointerEvent): void {
    if (button !== 0) return
    grip.current = { x: clientX, width }
    currentTarget.setPointerCapture(pointerId)
  }

  function onPointerMove({ currentTarget, pointerId, clientX }: PointerEvent): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return
    resize(grip.current.width + (clientX - grip.current.x) * growthToTheRight(currentTarget))
  }

  return (
    // biome-ignore lint/a11y/useSemanticElements: an `hr` is a rule, and this is a control
    <div
      role="separator"
      className="tw-resizer"
      tabIndex={0}
      aria-label={labels.resizePanel}
      aria-orientation="vertical"
      aria-controls={panelId}
      aria-valuemin={MIN_PX}
      aria-valuemax={max}
      aria-valuenow={width}
      onKeyDown={onKeyDown}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      // For a pointer that cannot drag.
      onDoubleClick={() => resize(width === fit(DEFAULT_PX) ? max : DEFAULT_PX)}
    />
  )
}

function growthToTheRight(edge: Element): 1 | -1 {
  return getComputedStyle(edge).direction === 'rtl' ? 1 : -1
}
