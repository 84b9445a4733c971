import type { ReactElement } from 'react'

const PATHS = {
  add: 'M8 3.5v9M3.5 8h9',
  auto: 'M3.5 3h9A1.5 1.5 0 0 1 14 4.5v5a1.5 1.5 0 0 1-1.5 1.5h-9A1.5 1.5 0 0 1 2 9.5v-5A1.5 1.5 0 0 1 3.5 3ZM5.5 13.5h5',
  close: 'm4.5 4.5 7 7M11.5 4.5l-7 7',
  coins:
    'M2.75 4.25a5.25 2.25 0 1 0 10.5 0 5.25 2.25 0 1 0-10.5 0v7.5a5.25 2.25 0 0 0 10.5 0v-7.5M2.75 8a5.25 2.25 0 0 0 10.5 0',
  dark: 'M13.5 9.4A5.75 5.75 0 1 1 6.6 2.5a5 5 0 0 0 6.9 6.9Z',
  light:
    'M8 10.5a2.5 2.5 0 1 0 0-5 2.5 2.5 0 0 0 0 5ZM8 1.75v1M8 13.25v1M1.75 8h1M13.25 8h1M3.6 3.6l.7.7M11.7 11.7l.7.7M3.6 12.4l.7-.7M11.7 4.3l.7-.7',
  sliders:
    'M2 5h6.5M12 5h2M2 11h2M7.5 11H14M8.5 5a1.75 1.75 0 1 0 3.5 0 1.75 1.75 0 0 0-3.5 0ZM4 11a1.75 1.75 0 1 0 3.5 0A1.75 1.75 0 0 0 4 11Z',
  trash: 'M3 4.5h10M6.25 4.5V2.75h3.5V4.5M4.25 4.5l.5 8.75h6.5l.5-8.75',
}

export function Icon({ name, size = 16 }: { name: keyof typeof PATHS; size?: number }): ReactElement {
  return (
    <svg viewBox="0 0 16 16" width={size} height={size} aria-hidden="true">
      <path
        d={PATHS[name]}
        fill="none"
        stroke="currentColor"
        strokeWidth="1.4"
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  )
}
