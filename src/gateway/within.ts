import type { Awaitable } from './provider/context.js'

/** The value if it comes within `ms`. If it is late or fails, undefined. */
export async function within<Value>(ms: number, value: Awaitable<Value>): Promise<Value | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), ms)
  })
  const result = await Promise.race([value, late]).catch(() => undefined)
  clearTimeout(timer)
  return result
}
