const FENCE = '```'

/** Each time the same is asked, the next one is taken. So with `SUGGESTIONS`. */
export const GREETINGS = [
  "I'm a **mock model**: I follow a script, and need no key.",
  'To put it another way: this is a **mock model**, which answers from a script.',
  'Once more, in other words: a **mock model** is writing this, at no cost.',
]

export const SUGGESTIONS = [
  'How about **Juniper**? It is friendly, and easy to spell. Regenerate this answer for another.',
  'Perhaps **Harbour**: calm, solid, and a place to come back to.',
  'Or **Tinder Box**, for something small that starts something large.',
  'My last idea is **Meridian**. After this one, I start again.',
]

export const ABILITIES = `The server, storage, streaming and billing around me are the real ones. Try:

- **Add a task to buy milk**, then list, complete, rename or delete it
- **Draw a lighthouse at night** for a picture from a background job
- **Show me some Markdown** for a table, code and lists
- **Show me some math**, **a diagram**, or an answer **in Hebrew** or **Arabic**
- **Think it through** for reasoning, or **cite your sources**
- **Suggest a name**, then regenerate the answer, or attach a file
- **What time is it in Tokyo?** to watch a tool run
- **Write a long answer slowly**, then stop it, switch chats or reload
- **Fail halfway** to see an error and Retry`

export const MARKDOWN_TOUR = `## Debounce or throttle?

Both limit how often a function runs. They differ in **when** it gets its turn.

| Technique | Runs | Good for |
|---|---|---|
| Debounce | once, after the calls stop | search boxes, autosave |
| Throttle | at most once per interval | scrolling, resizing |

A debounce restarts its timer on every call:

${FENCE}ts
function debounce<A extends unknown[]>(run: (...args: A) => void, waitMs = 200) {
  let timer: ReturnType<typeof setTimeout> | undefined
  return (...args: A) => {
    clearTimeout(timer) // only the last call survives
    timer = setTimeout(() => run(...args), waitMs)
  }
}
${FENCE}

### How to choose

1. Do you need only the *final* value? Debounce.
2. Should something move while the user does? Throttle.
   - For drawing, \`requestAnimationFrame\` is the natural interval.
   - Keep the trailing call, or the last position is lost.

> Cancel the timer when the component unmounts, or it fires into nothing.

There is more in [MDN's glossary](https://developer.mozilla.org/docs/Glossary/Debounce).`

const STAGES = [
  [
    'The question leaves',
    'The composer hands your text to the client, which shows it at once and posts it with an id of its own. Should the same id arrive twice, the server gives the same answer twice, and asks the model only once.',
  ],
  [
    'The history is read',
    'The server checks that the chat is yours and loads what was said before, always in whole pairs. Your new question joins them in memory only, since nothing is stored until there is an answer to store with it.',
  ],
  [
    'The model speaks',
    'Its words come back a few at a time. Each piece is numbered and added to a log, and your browser is merely one reader of that log. Close the tab, and the answer goes on without you.',
  ],
  [
    'Tools take a turn',
    'When the model asks for a tool, the server runs it as you, with your permissions and no others. The result goes back to the model, and appears here as a row that you can open.',
  ],
  [
    'The pair is stored',
    'Question and answer are written in one transaction, so there is never one without the other. Only then does the stream say that it has finished.',
  ],
  [
    'The row takes over',
    'The change feed brings the stored answer to every tab that you have open. Here it takes the place of the streamed one, in the same element, and you notice nothing at all.',
  ],
]

export const LONG_ANSWER = `## The life of a message\n\n${STAGES.map(([title, text], at) => `### ${at + 1}. ${title}\n\n${text}`).join('\n\n')}`
