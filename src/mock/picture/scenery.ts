import { type Canvas, circle, lit, mix, path, placed, repeat, stroke } from './canvas.js'
import type { Scene, Terrain } from './read-prompt.js'

const SNOW = '#f3f7fc'
const RAINBOW = ['#e8554e', '#f19c4a', '#f7d94c', '#62bd69', '#4f8fe0', '#8a63d2']
const CLOUD = 'M-50 0a16 16 0 0 1 6-31 26 26 0 0 1 49-9 20 20 0 0 1 31 12A14 14 0 0 1 40 0z'

export function drawSky(canvas: Canvas, { weather }: Scene): string {
  const { width, height, horizon, palette, between } = canvas
  const [x, y] = [between(width * 0.12, width * 0.26), Math.round(horizon * palette.lightAt)]
  const star = (): string =>
    circle(between(0, width), between(0, horizon), between(6, 16) / 10, '#fff', between(3, 9) / 10)
  const cloud = (at: number): string =>
    placed(width * (0.42 + at * 0.24), between(70, horizon * 0.55), between(7, 12) / 10, path(CLOUD, '#fff', 0.55))
  const band = (at: number): string => {
    const radius = horizon * 0.8 - at * 9
    return stroke(`M${width / 2 - radius} ${horizon + 20}a1 1 0 0 1 ${radius * 2} 0`, RAINBOW[at] as string, 9, 0.7)
  }
  return (
    path(`M0 0h${width}v${height}H0z`, 'url(#sky)') +
    (palette.isNight ? repeat(70, star) : repeat(3, cloud)) +
    (weather === 'rain' ? '' : circle(x, y, 90, 'url(#glow)') + circle(x, y, 28, palette.light)) +
    (weather === 'rainbow' ? repeat(RAINBOW.length, band) : '')
  )
}

/** What lies at the horizon, behind the ground. */
const DISTANCE: Record<Terrain, (canvas: Canvas, ground: string) => string> = {
  hills: (canvas, ground) => ridge(canvas, canvas.horizon - 25, 45, hazy(canvas, ground, 0.55)),
  desert: (canvas, ground) => ridge(canvas, canvas.horizon - 5, 30, hazy(canvas, ground, 0.5)),
  sea: (canvas) => ridge(canvas, canvas.horizon, 30, hazy(canvas, '#4d6f8f', 0.6)),
  mountains: (canvas) =>
    repeat(Math.ceil(canvas.width / 150) + 1, (at) => {
      const peak =
        path('M0-170 170 60h-340z', hazy(canvas, '#5d6b94', 0.3)) +
        path('M0-170l37 50-22-8-13 16-15-16-24 8z', lit(canvas, SNOW)) +
        path('M0-170 170 60H40z', '#141c48', 0.14)
      return placed(at * 150 + canvas.between(-30, 30), canvas.horizon, canvas.between(60, 110) / 100, peak)
    }),
  forest: (canvas) =>
    [0.55, 0.2]
      .map((haze, row) =>
        repeat(Math.ceil(canvas.width / 34) + 1, (at) => {
          const pine = path('M0-100l18 36H9l17 32H14l20 70h-68l20-70h-12l17-32h-9z', hazy(canvas, '#27654c', haze))
          return placed(at * 34 + canvas.between(-9, 9), canvas.horizon + row * 26, canvas.between(7, 12) / 10, pine)
        }),
      )
      .join(''),
  city: (canvas) =>
    repeat(Math.ceil(canvas.width / 46), (at) => {
      const floors = canvas.between(3, 9)
      const [x, top] = [at * 46, canvas.horizon + 10 - floors * 18]
      const pane = (n: number): string =>
        canvas.between(0, 2) ? `M${x + 7 + (n % 3) * 11} ${top + 9 + Math.floor(n / 3) * 18}h6v8h-6z` : ''
      const wall = hazy(canvas, '#46527a', canvas.between(5, 35) / 100)
      return path(`M${x} ${top}h43V${canvas.height}h-43z`, wall) + path(repeat(floors * 3, pane), '#ffe08a', 0.8)
    }),
}

/** The distance and the middle ground, which at sea is water. */
export function drawLand(canvas: Canvas, scene: Scene): string {
  const { width, height, horizon, palette, between } = canvas
  const ground = groundOf(scene)
  const distance = DISTANCE[scene.terrain](canvas, ground)
  if (scene.terrain !== 'sea') return distance + ridge(canvas, horizon + 25, 18, hazy(canvas, ground, 0.25))
  const ripple = (): string =>
    stroke(`M${between(0, width)} ${between(horizon + 8, height)}h${between(12, 50)}`, palette.light, 2, 0.25)
  return distance + path(`M0 ${horizon}h${width}V${height}H0z`, hazy(canvas, '#1f6fae', 0.15)) + repeat(26, ripple)
}

/** A rise whose top is at (`x`, `y`), for a subject to stand on. At sea it is an island. */
export function drawKnoll(canvas: Canvas, scene: Scene, x: number, y: number): string {
  const outline =
    scene.terrain === 'sea'
      ? `M${x - 150} ${y + 36}q50-38 110-38h80q60 0 110 38q-150 16-300 0z`
      : `M${x - 520} ${canvas.height}Q${x - 220} ${y} ${x - 50} ${y - 2}h100Q${x + 220} ${y} ${x + 520} ${canvas.height}z`
  return path(outline, lit(canvas, groundOf(scene)))
}

export function drawWeather({ width, height, between }: Canvas, { weather }: Scene): string {
  if (weather === 'snow')
    return repeat(80, () => circle(between(0, width), between(0, height), between(12, 28) / 10, '#fff', 0.85))
  const drop = (): string => `M${between(0, width)} ${between(0, height)}l-5 15`
  return weather === 'rain' ? stroke(repeat(110, drop), '#fff', 1.3, 0.45) : ''
}

function groundOf({ terrain, weather }: Scene): string {
  if (weather === 'snow') return SNOW
  return terrain === 'desert' ? '#e0a860' : '#5c9e5f'
}

/** Distant things take on the colour of the horizon. */
function hazy(canvas: Canvas, colour: string, haze: number): string {
  return mix(lit(canvas, colour), canvas.palette.sky[1], haze)
}

function ridge({ width, height, between }: Canvas, y: number, swell: number, fill: string): string {
  const wave = (at: number): string => `q120 ${between(swell / 2, swell * 1.5) * (at % 2 ? 1 : -1)} 240 0`
  return path(`M${-between(0, 200)} ${y}${repeat(Math.ceil(width / 240) + 1, wave)}V${height}H0z`, fill)
}
