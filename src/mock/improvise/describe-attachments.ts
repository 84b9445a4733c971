import { fenced } from '../../server/export/contain-markdown.js'
import type { MockCall } from '../model/script.js'
import { asPlainText } from './call-tool.js'

const MOST_CHARACTERS = 2000
/** How the server names an attachment in the question. A text file brings its text. */
const ATTACHMENT = /^<(attachment(?:-\d+)?) name="((?:[^"\\\n]|\\.)*)" type="([^"\n]*)"(?: \/>|>\n([\s\S]*?)\n<\/\1>)/gm

/** The unscripted mock's answer to a question with attachments: what it was given. Undefined if there are none. */
export function describeAttachments({ text }: MockCall): string | undefined {
  const described = Array.from(text.matchAll(ATTACHMENT), ([, , name = '', type = '', content]) => {
    const heading = `**${asPlainText(unquoted(name))}** (${asPlainText(type)})`
    return content === undefined ? heading : `${heading}\n\n${fenced(excerptOf(content), '')}`
  })
  if (described.length === 0) return undefined
  const count = `${described.length} ${described.length === 1 ? 'attachment' : 'attachments'}`
  return [`I was given ${count}.`, ...described].join('\n\n')
}

function unquoted(name: string): string {
  try {
    return JSON.parse(`"${name}"`)
  } catch {
    return name
  }
}

function excerptOf(text: string): string {
  return (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text).trimEnd()
}
