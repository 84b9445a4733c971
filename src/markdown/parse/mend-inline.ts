/** The end of a paragraph, a heading or a cell. */
export interface Tail {
  source: string
  /** As long as `source`, with finished syntax and escapes overwritten by a neutral sign. */
  unparsed: string
}

/** `[label`, `[label]`, `[label](address "title`, `[label][name`, and the same for an image. */
const OPEN_LINK = /(!?)\[([^[\]\n]*)(?:\](?:\(\S*(?: +(?:"[^"]*"?)?)?|\[[^[\]]*\]?)?)?$/
const TASK_BOX = /^[ xX]?$/
const OPEN_AUTOLINK = /<https?:[^\s<>]*$/
const EMPHASIS_MARKER = /\*+|_+|~{2,}/g
/** More open markers than this are not prose, and closing them all would nest as deep as they are many. */
const MAX_OPEN_MARKERS = 8
const TRAILING_MARKERS = /[*_~\\\s]+$/
/** A marker straight after one of these is more likely code or arithmetic: `user_id`, `6*7`, `(a+b)*c`, `rows[0]`. */
const OPERAND_END = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\d)\]/]/u
/** A marker before one of these opens nothing: `2 * 3`, `*.ts`. */
const NOT_A_START = /[\s.,;:/)]/

/** Closes the code span and the emphasis that are open at the end, and reduces an unfinished link to its label. */
export function mendInline(tail: Tail): string {
  const { before, code } = splitOpenCode(tail)
  if (code) {
    // A neutral sign stands for the span, so that the text around it is mended as around any other word.
    const around = mendText({ source: `${before.source}\0`, unparsed: `${before.unparsed}%` })
    return around.replace('\0', () => code)
  }
  return mendText(before)
}

function mendText(tail: Tail): string {
  return closeEmphasis(hideOpenLink(tail))
}

function remove({ source, unparsed }: Tail, start: number, end: number = source.length): Tail {
  return {
    source: source.slice(0, start) + source.slice(end),
    unparsed: unparsed.slice(0, start) + unparsed.slice(end),
  }
}

function followsOperand({ unparsed }: Tail, index: number): boolean {
  return OPERAND_END.test(unparsed.charAt(index - 1))
}

/** Everything after an unmatched backtick is code. The span comes back closed, or empty if it has no content yet. */
function splitOpenCode(tail: Tail): { before: Tail; code: string } {
  const opening = /`+/.exec(tail.unparsed)
  if (!opening) return { before: tail, code: '' }
  const [ticks] = opening
  const content = tail.source.slice(opening.index + ticks.length).replace(/[`\s]+$/, '')
  return { before: remove(tail, opening.index), code: content && ticks + content + ticks }
}

/** Half an address leads somewhere else, so it is neither linked nor loaded. */
function hideOpenLink(tail: Tail): Tail {
  const link = OPEN_LINK.exec(tail.unparsed)
  if (!link) {
    const angle = tail.source.search(OPEN_AUTOLINK)
    return tail.unparsed.charAt(angle) === '<' ? remove(tail, angle) : tail
  }
  const [whole, image, label = ''] = link
  // An image and a footnote reference have no words to show in the meantime.
  if (image || label.startsWith('^')) return remove(tail, link.index)
  if (followsOperand(tail, link.index) && !whole.includes('](')) return tail
  if (TASK_BOX.test(label)) return remove(tail, link.index)
  return remove(remove(tail, link.index + 1 + label.length), link.index, link.index + 1)
}

function closeEmphasis(tail: Tail): string {
  const trailing = tail.unparsed.search(TRAILING_MARKERS)
  const body = trailing < 0 ? tail : remove(tail, trailing)

  let closers = ''
  for (const { 0: marker, index } of body.unparsed.matchAll(EMPHASIS_MARKER)) {
    const after = body.unparsed.slice(index + marker.length, index + marker.length + 2)
    // `**.env` and `**/api` are bold, though `*.ts` is a pattern.
    const startsWord = !NOT_A_START.test(after.charAt(0)) || (marker.length > 1 && /^[./]\p{L}/u.test(after))
    const opens = !followsOperand(body, index) && startsWord
    // Within a word, in any script, an underscore is never emphasis.
    const inWord = marker.startsWith('_') && /\p{L}/u.test(body.unparsed.charAt(index - 1))
    if (opens && !inWord) closers = marker + closers
  }
  if (closers.length > MAX_OPEN_MARKERS) return tail.source

  // Markers at the very end are half a closer, or an opener with nothing to open yet, unless they go on from `6*`.
  const isOperator = !closers && /^[*_]$/.test(tail.unparsed.charAt(trailing)) && followsOperand(tail, trailing)
  return isOperator ? tail.source : body.source + closers
}
