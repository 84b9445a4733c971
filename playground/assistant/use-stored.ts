import { useLayoutEffect, useState } from 'react'

/** State that outlives a reload. With storage blocked, it lasts until then. */
export function useStored<T>(name: string, initial: T): [T, (value: T) => void] {
  const key = `turnwire playground ${name}`
  const [value, setValue] = useState<T>(
    () => inStorage(() => JSON.parse(localStorage.getItem(key) ?? 'null')) ?? initial,
  )
  useLayoutEffect(() => inStorage(() => localStorage.setItem(key, JSON.stringify(value))), [key, value])
  return [value, setValue]
}

function inStorage<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
