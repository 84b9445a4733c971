import type { MockEvent } from '../model/script.js'

const FENCE = '```'

export const DIAGRAM_WORDS = /\b(diagram|flowchart|mermaid)s?\b/i

const REASONED: MockEvent[] = [
  {
    reasoning:
      'A bat and a ball cost 1.10 together, and the bat costs 1.00 more than the ball. The quick answer is 0.10, but then the bat would be 1.10 and the two 1.20.\n\nCall the ball x. The bat is x + 1.00, so 2x + 1.00 = 1.10, and x = 0.05. To check: 0.05 + 1.05 = 1.10.',
  },
  'The ball costs **5 cents**. The bat costs a dollar more, $1.05, and together they make $1.10.',
]

const CITED: MockEvent[] = [
  'Server-sent events are a stream of text over one HTTP response. A browser that loses the connection opens it again, and says which event it saw last.',
  { source: { url: 'https://html.spec.whatwg.org/multipage/server-sent-events.html', title: 'HTML Standard' } },
  { source: { url: 'https://developer.mozilla.org/docs/Web/API/EventSource', title: 'EventSource on MDN' } },
  { source: { title: 'Notes on streaming' } },
]

const MATH = String.raw`A quadratic equation \(ax^2 + bx + c = 0\) has the roots

$$
x = \frac{-b \pm \sqrt{b^2 - 4ac}}{2a}
$$

They are real when \(b^2 \ge 4ac\). And the area under the bell curve is

\[ \int_{-\infty}^{\infty} e^{-x^2} \, dx = \sqrt{\pi} \]

Prices stay as they are written: from $3 to $8.`

const DIAGRAM = `This is the way of a message:

${FENCE}mermaid
flowchart TD
  accTitle: The way of a message
  Question --> Model{Needs a tool?}
  Model -- yes --> Tool[Run the tool]
  Tool --> Model
  Model -- no --> Answer[Store the answer]
${FENCE}

The model may call tools several times before it answers.`

const HEBREW = `SDK הוא ערכת כלים שעוזרת למפתחים לבנות יישומים. כך מתחילים:

1. מתקינים את החבילה
2. מוסיפים את הרכיב \`ChatPanel\` לדף

${FENCE}sh
npm install turnwire
${FENCE}`

const ARABIC = `SDK هي مجموعة أدوات تساعد المطورين على بناء التطبيقات. هكذا تبدأ:

1. ثبّت الحزمة
2. أضف المكوّن \`ChatPanel\` إلى الصفحة

${FENCE}sh
npm install turnwire
${FENCE}`

/** Answers by the words that ask for them. A question may ask for several. */
export const RICH_ANSWERS: [RegExp, MockEvent[]][] = [
  [/\b(think|reason(ing)?)\b/i, REASONED],
  [/\b(maths?|formulas?|equations?)\b/i, [MATH]],
  [DIAGRAM_WORDS, [DIAGRAM]],
  [/\bhebrew\b|^\p{sc=Hebrew}/iu, [HEBREW]],
  [/\barabic\b|^\p{sc=Arabic}/iu, [ARABIC]],
  [/\b(sources|cite|citations?)\b/i, CITED],
]
