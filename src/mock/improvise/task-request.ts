/** What a question asks of the task list. `subject` is the words that name a task; to rename, "old to new". */
export interface TaskRequest {
  action: 'add' | 'list' | 'complete' | 'reopen' | 'rename' | 'delete'
  subject: string
}

const COURTESY = /^(?:(?:please|now|and|then|also|can you|could you|would you),? )+/i
/** Longer than any request that is typed by hand, and short enough for patterns that backtrack. */
const MAX_LENGTH = 1000

const PATTERNS: [TaskRequest['action'], RegExp][] = [
  [
    'add',
    /^(?:add|create|make|new) (?:me )?(?:an? |another |one )?(?:new )?(?:task|to-?do)\b:?(?: to| called| named| titled| for)?(?: (.*))?$/i,
  ],
  ['add', /^(?:add|put) (.+) (?:to|on) (?:my|the) (?:tasks|to-?dos|(?:task |to-?do )?list)$/i],
  ['add', /^remind me to (.+)$/i],
  ['reopen', /^mark (.+?) (?:as )?(?:not done|undone|open)$/i],
  ['reopen', /^(?:reopen|untick|uncheck) (.+)$/i],
  ['complete', /^mark (.+?) (?:as )?(?:done|completed?|finished)$/i],
  ['complete', /^(?:complete|(?:tick|check|cross) off|tick) (.+)$/i],
  ['complete', /^finish (.*\btask\b.*)$/i],
  ['rename', /^rename (.+)$/i],
  ['rename', /^(?:change|update) (.*\btask\b.*)$/i],
  ['delete', /^(?:delete|remove) (.+?)(?: from (?:my|the) (?:tasks|list))?$/i],
  ['list', /^(?:list|show|what|which|how many)\b.*\b(?:tasks|to-?dos|(?:my|task|to-?do) list)\b/i],
]

/** Only the start of the question decides, so that the words of a title set off nothing. */
export function taskRequestIn(text: string): TaskRequest | undefined {
  if (text.length > MAX_LENGTH) return undefined
  const sentence = text
    .trim()
    .replace(/\s+/g, ' ')
    .replace(COURTESY, '')
    .replace(/(?:,? please)?[.!?]*$/i, '')
  for (const [action, pattern] of PATTERNS) {
    const match = pattern.exec(sentence)
    if (match) return { action, subject: match[1] ?? '' }
  }
  return undefined
}

/** A title as it was typed, less its quotes and with a capital. */
export function titleFrom(words: string): string {
  return unquote(words).replace(/^\p{Ll}(?!\p{Lu})/u, (letter) => letter.toUpperCase())
}

/** "the milk task" and "the task to buy milk" are searched for as "milk" and "buy milk". */
export function searchWordsOf(subject: string): string {
  const bare = subject
    .replace(/^(?:the |my )?(?:task\b:?(?: to| called| named| about)? ?)?/i, '')
    .replace(/ task$/i, '')
  return unquote(bare).toLowerCase()
}

function unquote(words: string): string {
  return words.trim().replace(/^["'“‘](.*)["'”’]$/, '$1')
}
