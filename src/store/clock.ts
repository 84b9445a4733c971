/**
 * A hybrid logical clock: it follows the wall clock, but never repeats itself or falls behind a time it has seen. So
 * order by time is order of writing, through ties, a clock that is set back, and servers whose clocks differ.
 */
export class Clock {
  private micros = 0

  see(time: string): void {
    this.micros = Math.max(this.micros, microsOf(time))
  }

  /** ISO 8601 with microseconds. */
  next(): string {
    this.micros = Math.max(this.micros + 1, Date.now() * 1000)
    return timeOf(this.micros)
  }
}

export function justAfter(time: string): string {
  return timeOf(microsOf(time) + 1)
}

export function microsOf(time: string): number {
  return Date.parse(`${time.slice(0, 23)}Z`) * 1000 + Number(time.slice(23, 26))
}

function timeOf(micros: number): string {
  const toMillis = new Date(Math.floor(micros / 1000)).toISOString().slice(0, 23)
  return `${toMillis}${String(micros % 1000).padStart(3, '0')}Z`
}
