import { type ReactElement, useId, useLayoutEffect } from 'react'
import { Icon } from './icon.js'
import { useStored } from './use-stored.js'

const OPTIONS = [
  { id: 'staysAtStart', label: 'Stay at the start of a reply' },
  { id: 'isRightToLeft', label: 'Right to left' },
] as const

type Options = Partial<Record<(typeof OPTIONS)[number]['id'], boolean>>

export function useOptions(): [Options, (options: Options) => void] {
  const [options, setOptions] = useStored<Options>('options', {})
  useLayoutEffect(() => {
    document.documentElement.dir = options.isRightToLeft ? 'rtl' : 'ltr'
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
        <Icon name="sliders" size={15} />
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
