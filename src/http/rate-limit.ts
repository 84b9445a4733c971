import { refusal } from '../schema/errors.js'

const MINUTE_MS = 60_000

/** Gives the function that counts one of a user's `what`, and throws a 429 past `perMinute` in the current minute. */
export function createRateLimit(perMinute: number, what: string): (userId: string) => void {
  // A user's window starts with their first request. A Map keeps that order, so the expired are always at its front.
  const windows = new Map<string, { count: number; endsAt: number }>()
  return (userId) => {
    const now = Date.now()
    for (const [id, { endsAt }] of windows) {
      if (endsAt > now) break
      windows.delete(id)
    }
    const window = windows.get(userId) ?? { count: 0, endsAt: now + MINUTE_MS }
    windows.set(userId, window)
    if (++window.count <= perMinute) return
    const retryAfter = Math.max(1, Math.ceil((window.endsAt - now) / 1000))
    throw refusal('rate_limited', `The limit is ${perMinute} ${what} a minute. Try again in ${retryAfter} s.`, {
      retryAfter,
    })
  }
}
