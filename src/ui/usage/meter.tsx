import { type KeyboardEvent, memo, type ReactElement, useEffect, useId, useRef, useState } from 'react'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { CompactAction, type CompactActionProps } from './compact-action.js'
import { formatUsage, type Usage } from './format-usage.js'

const NEARLY_FULL = 0.9
/** A thinner wedge cannot be seen. */
const THINNEST = 0.08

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

  function close(): void {
    setOpen(false)
    if (box.current?.matches(':focus-within')) button.current?.focus()
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || !open) return
    event.preventDefault()
    close()
  }

  const wedge = Math.max(share, THINNEST)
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
        {/* A wedge in a closed ring: an arc would pass for a spinner. */}
        <svg className="tw-meter-ring" viewBox="0 0 16 16" aria-hidden="true">
          <circle cx="8" cy="8" r="6.5" strokeWidth="1.4" />
          <circle cx="8" cy="8" r="2.25" strokeWidth="4.5" pathLength="1" strokeDasharray={`${wedge} 1`} />
        </svg>
        {percent && <bdi className="tw-meter-percent">{percent}</bdi>}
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
          {/* The popover would cover the error notice. */}
          <CompactAction {...props} onFailed={close} />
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
