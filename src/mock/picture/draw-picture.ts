import { type Canvas, placed, seededNumbers } from './canvas.js'
import { readPrompt, type Scene } from './read-prompt.js'
import { drawKnoll, drawLand, drawSky, drawWeather } from './scenery.js'

const SHORT_SIDE = 480

export interface PictureOptions {
  /** Width over height. */
  aspect: number
  /** Tells the pictures of one prompt apart. */
  variation: number
}

/** A landscape as SVG, the same for the same arguments. The prompt only chooses among shapes: none of it is copied in. */
export function drawPicture(prompt: string, { aspect, variation }: PictureOptions): string {
  const between = seededNumbers(`${variation} ${prompt}`)
  const scene = readPrompt(prompt, between)
  const width = Math.round(SHORT_SIDE * Math.max(1, aspect))
  const height = Math.round(SHORT_SIDE / Math.min(1, aspect))
  const canvas: Canvas = { width, height, horizon: height - 170, palette: scene.palette, between }
  const layers = [gradientsOf, drawSky, drawLand, drawSubjects, drawWeather].map((draw) => draw(canvas, scene))
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${layers.join('')}</svg>`
}

function gradientsOf({ horizon, palette: { sky, light } }: Canvas): string {
  const fading = (colour: string): string =>
    `<stop stop-color="${colour}" stop-opacity=".6"/><stop offset="1" stop-color="${colour}" stop-opacity="0"/>`
  return (
    `<linearGradient id="sky" gradientUnits="userSpaceOnUse" x2="0" y2="${horizon}"><stop stop-color="${sky[0]}"/><stop offset="1" stop-color="${sky[1]}"/></linearGradient>` +
    `<radialGradient id="glow">${fading(light)}</radialGradient>` +
    `<radialGradient id="beam">${fading('#ffe9a8')}</radialGradient>`
  )
}

function drawSubjects(canvas: Canvas, scene: Scene): string {
  const { width, horizon } = canvas
  const { subjects, terrain } = scene
  const levels = { air: horizon - 90, land: horizon + 75, water: horizon + 125 }
  const shares = [[0.62], [0.68, 0.3], [0.52, 0.2, 0.82]][subjects.length - 1] ?? []
  const spots = subjects.map((each, at) => ({ ...each, x: Math.round(width * (shares[at] ?? 0.5)) }))
  const standing = spots.filter(({ subject }) => subject.place === 'land').map(({ x }) => x)
  const knolls = standing.length === 0 && terrain !== 'sea' ? [width * 0.3] : standing
  const scale = subjects.length > 2 ? 1 : 1.2
  return [
    ...knolls.map((x) => drawKnoll(canvas, scene, x, levels.land)),
    ...spots.map(({ subject, colour, x }) => placed(x, levels[subject.place], scale, subject.draw(canvas, colour))),
  ].join('')
}
