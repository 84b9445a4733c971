/** What each part of a picture is drawn from. Nothing in it is text of the prompt's. */
export interface Canvas {
  width: number
  height: number
  /** Where the sky ends. */
  horizon: number
  palette: Palette
  /** The next number of the picture's own sequence, from `least` to `most`. */
  between(least: number, most: number): number
}

export interface Palette {
  /** From the top down to the horizon. */
  sky: [string, string]
  /** Of the sun or the moon. */
  light: string
  /** How far down the sky it stands, from 0 to 1. */
  lightAt: number
  /** What the time of day mixes into every colour, and how much of it. */
  shade: [string, number]
  isNight: boolean
}

/** The same numbers for the same text: a linear congruential generator, seeded with the text's FNV-1a hash. */
export function seededNumbers(seed: string): Canvas['between'] {
  let state = 0x811c9dc5
  for (let at = 0; at < seed.length; at++) state = Math.imul(state ^ seed.charCodeAt(at), 0x01000193)
  return (least, most) => {
    state = Math.imul(state, 1_664_525) + 1_013_904_223
    return Math.round(least + ((state >>> 0) / 2 ** 32) * (most - least))
  }
}

/** `from` moved towards `to`, both as `#rrggbb`. */
export function mix(from: string, to: string, share: number): string {
  const channel = (colour: string, at: number): number => Number.parseInt(colour.slice(at, at + 2), 16)
  const mixed = [1, 3, 5].map((at) => Math.round(channel(from, at) * (1 - share) + channel(to, at) * share))
  return `#${mixed.map((value) => value.toString(16).padStart(2, '0')).join('')}`
}

/** A colour as it looks at this time of day. */
export function lit({ palette }: Canvas, colour: string): string {
  return mix(colour, ...palette.shade)
}

export function path(outline: string, fill: string, opacity = 1): string {
  return `<path d="${outline}" fill="${fill}"${opacity < 1 ? ` opacity="${opacity}"` : ''}/>`
}

export function circle(x: number, y: number, radius: number, fill: string, opacity = 1): string {
  return `<circle cx="${x}" cy="${y}" r="${radius}" fill="${fill}"${opacity < 1 ? ` opacity="${opacity}"` : ''}/>`
}

export function stroke(outline: string, colour: string, width: number, opacity = 1): string {
  return `<path d="${outline}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linecap="round" opacity="${opacity}"/>`
}

export function placed(x: number, y: number, scale: number, shapes: string): string {
  return `<g transform="translate(${x} ${y}) scale(${scale})">${shapes}</g>`
}

export function repeat(count: number, draw: (at: number) => string): string {
  return Array.from({ length: count }, (_, at) => draw(at)).join('')
}
