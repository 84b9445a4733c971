import { type ReactElement, useId, useLayoutEffect, useState } from 'react'

const STORAGE_KEY = 'turnwire playground options'
const OPTIONS = [
  { id: 'staysAtStart', label: 'Stay at the start of a reply' },
  { id: 'isRightToLeft', label: 'Right to left' },
] as const

type Options = Partial<Record<(typeof OPTIONS)[number]['id'], boolean>>

function storedOptions(): Options {
  try {
    return { ...JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}') }
  } catch {
    return {}
  }
}

export function useOptions(): [Options, (options: Options) => void] {
  const [options, setOptions] = useState(storedOptions)
  useLayoutEffect(() => {
    document.documentElement.dir = options.isRightToLeft ? 'rtl' : 'ltr'
    try {
      localStorage.setItem(STORAGE_KEY, JSON.stringify(options))
    } catch {
      // With storage blocked, the choice lasts until the next reload.
    }
  }, [options])
  return [options, setOptions]
}

interface OptionsMenuProps {
  value: Options
  onValueChange: (options: Options) => void
}

/** A button for the foot of the rail. It opens to the switches that few will need. */
export function OptionsMenu({ value, onValueChange }: OptionsMenuProps): ReactElement {
  const cardId = useId()
  return (
    <>
      <button type="button" className="options-opener" aria-label="Options" title="Options" popoverTarget={cardId}>
        <svg viewBox="0 0 16 16" width="15" height="15" aria-hidden="true">
          <path d="M2 5h6.5M12 5h2M2 11h2M7.5 11H14M8.5 5a1.75 1.75 0 1 0 3.5 0 1.75 1.75 0 0 0-3.5 0ZM4 11a1.75 1.75 0 1 0 3.5 0A1.75 1.75 0 0 0 4 11Z" />
        </svg>
      </button>
      <div id={cardId} className="options-card" popover="auto">
        {OPTIONS.map(({ id, label }) => (
          <label key={id}>
            <input
              type="checkbox"
              checked={value[id] ?? false}
              onChange={({ target }) => onValueChange({ ...value, [id]: target.checked })}
            />
            {label}
          </label>
        ))}
        <a href="/launcher.html">See it as a launcher</a>
      </div>
    </>
  )
}
