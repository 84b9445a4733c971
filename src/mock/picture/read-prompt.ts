import { type Canvas, mix, type Palette } from './canvas.js'
import { SUBJECTS, type Subject } from './subjects.js'

export type Terrain = 'sea' | 'mountains' | 'forest' | 'city' | 'desert' | 'hills'

/** What a prompt asks for, in the drawer's own terms. */
export interface Scene {
  palette: Palette
  terrain: Terrain
  weather?: 'rain' | 'snow' | 'rainbow'
  subjects: { subject: Subject; colour: string }[]
}

const MOST_SUBJECTS = 3

const COLOURS = new Map(
  Object.entries({
    red: '#d9483f',
    orange: '#ee8a35',
    yellow: '#f4c945',
    gold: '#e6b23c',
    golden: '#e6b23c',
    green: '#48a465',
    teal: '#2ba5a0',
    blue: '#3f74d9',
    purple: '#8a5ad1',
    violet: '#8a5ad1',
    pink: '#f08bb4',
    brown: '#8a5d40',
    black: '#2a2b36',
    grey: '#8f95a1',
    gray: '#8f95a1',
    white: '#fbf7ef',
  }),
)

const PALETTES = {
  day: { sky: ['#5aa9e6', '#d9f0f7'], light: '#fff3c4', lightAt: 0.28, shade: ['#ffffff', 0], isNight: false },
  dawn: { sky: ['#8fa3dc', '#ffdcc2'], light: '#fff6dd', lightAt: 0.6, shade: ['#8a6f9e', 0.2], isNight: false },
  dusk: { sky: ['#5a4a96', '#ffab70'], light: '#ffe6a8', lightAt: 0.76, shade: ['#58305f', 0.36], isNight: false },
  night: { sky: ['#0d1436', '#3a4c8c'], light: '#f4f1dc', lightAt: 0.22, shade: ['#141c48', 0.5], isNight: true },
} satisfies Record<string, Palette>

const TIMES = {
  night: /^(night|nighttime|midnight|moon|moonlight|moonlit|stars?|starry|space)$/,
  dusk: /^(sunset|dusk|evening|twilight)$/,
  dawn: /^(sunrise|dawn|morning)$/,
  day: /^(day|daytime|noon|sun|sunny|summer|rainbow)$/,
}
const TERRAINS: Record<Terrain, RegExp> = {
  sea: /^(sea|ocean|lake|river|beach|coast|island|wave|harbou?r|lighthouse|boat|ship|sailboat|yacht)s?$/,
  mountains: /^(mountain|alp|peak|volcano)s?$/,
  forest: /^(forest|wood|pine|jungle)s?$/,
  city: /^(city|town|skyline|skyscraper|street)s?$/,
  desert: /^(desert|dune|sand)s?$/,
  hills: /^(hill|meadow|field|garden|farm|park)s?$/,
}
const WEATHERS = { rainbow: /^rainbows?$/, snow: /^(snow|snowy|winter)$/, rain: /^(rain|rainy|storm|stormy)$/ }

/** A colour paints the subject that it stands before, and otherwise the sky. What is left unsaid is left to chance. */
export function readPrompt(prompt: string, between: Canvas['between']): Scene {
  const words = prompt.toLowerCase().match(/\p{L}+/gu) ?? []
  const named = <Name extends string>(patterns: Record<Name, RegExp>): Name | undefined =>
    (Object.keys(patterns) as Name[]).find((name) => words.some((word) => patterns[name].test(word)))
  const oneOf = <Name>(...names: Name[]): Name => names[between(0, names.length * 100 - 1) % names.length] as Name

  const colours = new Map(words.flatMap((word, at) => (COLOURS.has(word) ? [[at, COLOURS.get(word)] as const] : [])))
  const subjects = SUBJECTS.flatMap((subject) => {
    const at = words.findIndex((word) => subject.words.test(word))
    if (at < 0) return []
    const colourAt = [at - 1, at - 2, at - 3].find((before) => colours.has(before)) ?? -1
    const colour = colours.get(colourAt) ?? subject.colour
    colours.delete(colourAt)
    return { subject, colour }
  })

  const weather = named(WEATHERS)
  const palette = PALETTES[named(TIMES) ?? oneOf('day', 'day', 'dawn', 'dusk')]
  const [tint = weather === 'rain' ? '#6d7686' : undefined] = colours.values()
  return {
    palette: tint ? tinted(palette, tint) : palette,
    terrain: named(TERRAINS) ?? oneOf('hills', 'mountains', 'forest'),
    weather,
    subjects: subjects.slice(0, MOST_SUBJECTS),
  }
}

function tinted({ sky: [top, bottom], shade: [shade, share], ...rest }: Palette, tint: string): Palette {
  const strength = rest.isNight ? 0.35 : 0.8
  return {
    ...rest,
    sky: [mix(top, tint, strength), mix(bottom, tint, 0.3)],
    shade: [mix(shade, tint, strength), Math.max(share, 0.2)],
  }
}
