import { type KeyboardEvent, memo, type ReactElement, useEffect, useId, useRef, useState } from 'react'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { CompactAction, type CompactActionProps } from './compact-action.js'
import { formatUsage, type Usage } from './format-usage.js'

const NEARLY_FULL = 0.9

/** The ring and its popover. Memoised, because its parent renders with every token. */
export const Meter = memo(function Meter(props: Usage & CompactActionProps): ReactElement {
  const { labels, locale } = useSettings()
  const { share, percent, tokens, cost } = formatUsage(props, labels, locale)
  const [open, setOpen] = useState(false)
  const id = useId()
  const box = useRef<HTMLDivElement>(null)
  const button = useRef<HTMLButtonElement>(null)

  useEffect(() => {
    if (!open) return
    const closeIfOutside = (event: Event): void => {
      if (box.current && !event.composedPath().includes(box.current)) setOpen(false)
    }
    const events = ['pointerdown', 'focusin']
    for (const type of events) document.addEventListener(type, closeIfOutside)
    return () => {
      for (const type of events) document.removeEventListener(type, closeIfOutside)
    }
  }, [open])

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || !open) return
    event.preventDefault()
    setOpen(false)
    button.current?.focus()
  }

  const name = fillLabel(labels.usage, { used: percent ?? tokens ?? cost ?? '' })
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it hears Escape from the controls inside
    <div ref={box} className="tw-meter" data-full={share >= NEARLY_FULL ? '' : undefined} onKeyDown={onKeyDown}>
      <button
        ref={button}
        type="button"
        className="tw-icon-button"
        aria-label={name}
        title={name}
        aria-expanded={open}
        aria-controls={open ? id : undefined}
        onClick={() => setOpen(!open)}
      >
        <svg className="tw-meter-ring" viewBox="0 0 16 16" aria-hidden="true">
          <circle cx="8" cy="8" r="6.25" opacity="0.35" />
          {share > 0 && <circle cx="8" cy="8" r="6.25" pathLength="1" strokeDasharray={`${share} 1`} />}
        </svg>
      </button>
      {open && (
        <div id={id} className="tw-meter-popover" tabIndex={-1}>
          {tokens && (
            <div className="tw-meter-section">
              <Figure name={labels.context} value={percent} />
              {percent && (
                <div className="tw-meter-bar">
                  <div className="tw-meter-fill" style={{ inlineSize: `${share * 100}%` }} />
                </div>
              )}
              <p className="tw-meter-note">
                <bdi>{tokens}</bdi>
              </p>
            </div>
          )}
          {cost && (
            <div className="tw-meter-section">
              <Figure name={labels.cost} value={cost} />
            </div>
          )}
          <CompactAction compacting={props.compacting} canCompact={props.canCompact} onCompact={props.onCompact} />
        </div>
      )}
    </div>
  )
})

function Figure({ name, value }: { name: string; value?: string }): ReactElement {
  return (
    <p className="tw-meter-figure">
      {name} <bdi>{value}</bdi>
    </p>
  )
}
