import { useState } from 'react'
import { useBeforePaint } from '../../react/use-before-paint.js'

/** A string that outlives a reload. It is null on the server, and lasts only as state where storage is blocked. */
export function useRemembered(key: string): [value: string | null, set: (value: string | null) => void] {
  const [held, hold] = useState<{ key: string; value: string | null }>()
  useBeforePaint(() => hold({ key, value: read(key) }), [key])

  function set(value: string | null): void {
    hold({ key, value })
    write(key, value)
  }

  return [held?.key === key ? held.value : null, set]
}

function read(key: string): string | null {
  try {
    return localStorage.getItem(key)
  } catch {
    return null
  }
}

function write(key: string, value: string | null): void {
  try {
    if (value === null) localStorage.removeItem(key)
    else localStorage.setItem(key, value)
  } catch {
    // Blocked or full: the state still holds it.
  }
}
