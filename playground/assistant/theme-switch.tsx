import { type ReactElement, useLayoutEffect } from 'react'
import { Icon } from './icon.js'
import { useStored } from './use-stored.js'

const THEMES = [
  { id: 'auto', label: 'System' },
  { id: 'light', label: 'Light' },
  { id: 'dark', label: 'Dark' },
] as const

type Theme = (typeof THEMES)[number]['id']

export function useTheme(): [Theme, (theme: Theme) => void] {
  const [theme, setTheme] = useStored<Theme>('theme', 'auto')
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme === 'auto' ? '' : theme
  }, [theme])
  return [theme, setTheme]
}

interface ThemeSwitchProps {
  value: Theme
  onValueChange: (theme: Theme) => void
}

export function ThemeSwitch({ value, onValueChange }: ThemeSwitchProps): ReactElement {
  return (
    <fieldset className="theme-switch" aria-label="Theme">
      {THEMES.map(({ id, label }) => (
        <button
          key={id}
          type="button"
          aria-label={label}
          title={label}
          aria-pressed={id === value}
          onClick={() => onValueChange(id)}
        >
          <Icon name={id} size={15} />
        </button>
      ))}
    </fieldset>
  )
}
