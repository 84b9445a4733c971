import { type Canvas, circle, lit, mix, path, repeat, stroke } from './canvas.js'

/** A thing that a prompt can name. It is drawn standing on (0, 0). */
export interface Subject {
  words: RegExp
  place: 'land' | 'water' | 'air'
  /** Unless the prompt gives it one. */
  colour: string
  draw(canvas: Canvas, colour: string): string
}

const WHITE = '#fbf7ef'
const DARK = '#33364a'
const WOOD = '#74503c'
const LAMP = '#ffe08a'
const LEAF = '#3f8a5c'

export const SUBJECTS: Subject[] = [
  {
    words: /^(lighthouse|beacon|tower)s?$/,
    place: 'land',
    colour: '#d9483f',
    draw: (canvas, colour) =>
      (canvas.palette.isNight ? path('M0-181-460-250v130zM0-181l460-69v130z', 'url(#beam)') : '') +
      path('M-30 6-18-165h36L30 6z', lit(canvas, WHITE)) +
      path('M-27.5-30l2.2-32h50.6l2.2 32zM-22.8-97l2.2-32h41.2l2.2 32zM-20-194 0-214l20 20z', lit(canvas, colour)) +
      path('M-13-194h26v26h-26z', LAMP) +
      path('M-25-170h50v7h-50zM-7 6v-20a7 7 0 0 1 14 0V6zM-3-86h6v13h-6z', lit(canvas, DARK)),
  },
  {
    words: /^(house|home|cabin|cottage|hut|barn|farm|village)s?$/,
    place: 'land',
    colour: '#e9c9a0',
    draw: (canvas, colour) =>
      path('M24-118h15v40H24z', lit(canvas, WOOD)) +
      path('M-55-66H55V8H-55z', lit(canvas, colour)) +
      path('M-70-62 0-122l70 60z', lit(canvas, '#8a4038')) +
      path('M-36-42h24V8h-24z', lit(canvas, WOOD)) +
      path('M8-44h13v12H8zM24-44h13v12H24zM8-29h13v12H8zM24-29h13v12H24z', LAMP),
  },
  {
    words: /^(castle|palace|fort)s?$/,
    place: 'land',
    colour: '#cfc8c2',
    draw: (canvas, colour) =>
      path('M-50 8v-88h14v10h14v-10h14v10H8v-10h14v10h14v-10h14V8z', lit(canvas, mix(colour, DARK, 0.15))) +
      path('M-82 10v-125h36V10zM46 10v-125h36V10z', lit(canvas, colour)) +
      path('M-88-113l24-50 24 50zM40-113l24-50 24 50z', lit(canvas, '#4c5fa8')) +
      path('M-16 8v-30a16 16 0 0 1 32 0V8z', lit(canvas, WOOD)) +
      path('M-68-92h8v18h-8zM60-92h8v18h-8z', LAMP),
  },
  {
    words: /^(tree|oak|apple|orchard|park)s?$/,
    place: 'land',
    colour: LEAF,
    draw: (canvas, colour) =>
      path('M-10 8l4-88H6l4 88z', lit(canvas, WOOD)) +
      repeat(2, (at) => circle(at * 64 - 32, -88, 36, lit(canvas, mix(colour, DARK, 0.18)))) +
      circle(0, -116, 46, lit(canvas, colour)),
  },
  {
    words: /^(cat|kitten|fox|foxe)s?$/,
    place: 'land',
    colour: '#e58a3c',
    draw: (canvas, colour) =>
      stroke('M26-4q42 2 30-46', lit(canvas, colour), 11) +
      path('M-34 4q-6-56 20-78h28Q40-52 34 4zM-27-96l1-32 22 16zM27-96l-1-32-22 16z', lit(canvas, colour)) +
      circle(0, -90, 28, lit(canvas, colour)) +
      path('M-13 4q-5-38 13-56Q18-34 13 4zM-4-85h8l-4 5z', lit(canvas, WHITE)) +
      repeat(2, (at) => circle(at * 22 - 11, -94, 5, LAMP) + circle(at * 22 - 11, -94, 3, DARK)),
  },
  {
    words: /^(flower|tulip|rose|garden|sunflower)s?$/,
    place: 'land',
    colour: '#ee6f9a',
    draw: (canvas, colour) =>
      repeat(5, (at) => {
        const [x, y] = [at * 30 - 60, -canvas.between(35, 80)]
        return (
          stroke(`M${x} 12V${y}`, lit(canvas, mix(LEAF, DARK, 0.3)), 3) +
          path(`M${x - 11} ${y - 22}l7 7 4-9 4 9 7-7v14a11 11 0 0 1-22 0z`, lit(canvas, colour))
        )
      }),
  },
  {
    words: /^(boat|ship|sailboat|yacht)s?$/,
    place: 'water',
    colour: '#d9483f',
    draw: (canvas, colour) =>
      path('M3-128q44 42 52 104H3z', lit(canvas, WHITE)) +
      path('M-3-110v86h-46z', lit(canvas, mix(colour, WHITE, 0.55))) +
      path('M-62-18H66L46 4h-92z', lit(canvas, colour)) +
      stroke('M0-132v113', lit(canvas, WOOD), 3),
  },
  {
    words: /^balloons?$/,
    place: 'air',
    colour: '#e4572e',
    draw: (canvas, colour) =>
      stroke('M-12-34-8-12M12-34 8-12', lit(canvas, WOOD), 1.5) +
      path('M-13-32C-90-100-40-146 0-146S90-100 13-32z', lit(canvas, colour)) +
      path('M-5-32C-34-100-16-146 0-146S34-100 5-32z', lit(canvas, WHITE)) +
      path('M-11-14h22L9 2H-9z', lit(canvas, WOOD)),
  },
  {
    words: /^(rocket|spaceship)s?$/,
    place: 'air',
    colour: '#d9483f',
    draw: (canvas, colour) =>
      path('M-11-24Q-14 4 0 30 14 4 11-24z', '#ffb347') +
      path('M-18-66-38-16l24-10h28l24 10-20-50z', lit(canvas, colour)) +
      path('M-16-24Q-36-100 0-146 36-100 16-24z', lit(canvas, WHITE)) +
      circle(0, -92, 11, lit(canvas, colour)) +
      circle(0, -92, 7, '#9fd8f5'),
  },
  {
    words: /^(bird|gull|seagull)s?$/,
    place: 'air',
    colour: WHITE,
    draw: (canvas, colour) =>
      repeat(5, (at) => stroke(`M${at * 34 - 90} ${-canvas.between(20, 120)}q9-10 16 2q7-12 16-2`, colour, 2.5)),
  },
]
