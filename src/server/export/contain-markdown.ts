// Line by line, not with a Markdown parser: that takes quadratic time on some texts, and users choose these.
const OPENING = /^([ \t]{0,12}(?:(?:[-*+]|\d{1,9}[.)]) )?)(`{3,}(?=[^`]*$)|~{3,})(.*)$/s
/** The marks of the quotes and list items that a line starts with. */
const CONTAINERS = /^(?:[ \t>]|(?:[-*+]|\d{1,9}[.)])[ \t])*/
const CODE_SPAN = /(?<![`\\])(``?)([^`]+)\1(?!`)/g
const TAG_OR_IMAGE = /\\?<(?!https?:\/\/)(?=[a-z/!?])|!(?=\[)/gi

/** A message as Markdown that stays in its section: no heading above level 3, no open fence, no HTML and no image. */
export function containMarkdown(text: string): string {
  const lines = text.split(/\r\n?|\n/)
  const contained: string[] = []
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? ''
    const [, lead = '', fence, info = ''] = OPENING.exec(line) ?? []
    if (!fence) {
      contained.push(containBlock(containInline(line)))
      continue
    }
    const start = at + 1
    do at++
    while (at < lines.length && !closes(lines[at] ?? '', fence))
    if (lead.trim()) contained.push(containBlock(lead))
    // After a blank line and evenly indented, it is code in whatever list it stands.
    if (contained.at(-1)) contained.push('')
    contained.push(codeBlock(lines.slice(start, at), info, lead.length))
  }
  return contained.join('\n').replace(/^\n+/, '').trimEnd()
}

/** The fence is longer than any run of backticks inside it. */
export function fenced(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `${fence}${language}\n${text}\n${fence}`
}

function closes(line: string, fence: string): boolean {
  const marks = line.trim()
  return marks.startsWith(fence) && /^(`+|~+)$/.test(marks)
}

function codeBlock(lines: string[], info: string, indent: number): string {
  const code = lines.map((line) => line.slice(0, indent).trimStart() + line.slice(indent)).join('\n')
  const block = fenced(code, /^[\w+#.-]*/.exec(info.trim())?.[0] ?? '')
  return block.replace(/(?<=^|\n)(?!\n)/g, ' '.repeat(indent))
}

/** Entities, since a bare URL swallows a backslash. What looks like a code span may be none, as across table cells. */
function containInline(line: string): string {
  const defused = (text: string): string => text.replace(TAG_OR_IMAGE, (mark) => (mark === '!' ? '&#33;' : '&lt;'))
  let contained = ''
  let end = 0
  for (const { 0: span, 2: code = '', index } of line.matchAll(CODE_SPAN)) {
    if (defused(code) === code) continue
    const literal = code.replace(/[\\*_[\]<&~|$]/g, (mark) => (mark === '<' ? '&lt;' : `&#${mark.charCodeAt(0)};`))
    contained += `${defused(line.slice(end, index))}<code>${literal}</code>`
    end = index + span.length
  }
  contained += defused(line.slice(end))
  // Footnotes of different messages would take each other's place.
  return line.includes('[^') ? contained.replaceAll(']:', ']\\:') : contained
}

function containBlock(line: string): string {
  // These would make a heading of the line above.
  if (/^[ \t>]*-{3,}[ \t]*$/.test(line)) return line.replaceAll('-', '*')
  if (/^[ \t>]*(-+|=+)[ \t]*$/.test(line)) return line.replace(/[-=]/, '\\$&')
  const lead = CONTAINERS.exec(line)?.[0] ?? ''
  const rest = line.slice(lead.length)
  if (/^(`{3,}[^`]*$|~{3})/.test(rest)) return `${lead}\\${rest}`
  return lead + rest.replace(/^#{1,6}(?=[ \t]|$)/, (marks) => `${marks}##`.slice(0, 6))
}
