import type { LanguageModelV3FilePart, LanguageModelV3TextPart } from '@ai-sdk/provider'
import { asPlainText } from './call-tool.js'
import type { MockCall } from './script.js'

const MOST_CHARACTERS = 2000

/** The unscripted mock's answer to a question with attachments: what it was given. Undefined if there are none. */
export function describeAttachments({ options: { prompt } }: MockCall): string | undefined {
  const question = prompt.findLast((message) => message.role === 'user')
  const described = question?.content.flatMap(describe) ?? []
  if (described.length === 0) return undefined
  const count = `${described.length} ${described.length === 1 ? 'attachment' : 'attachments'}`
  return [`I was given ${count}.`, ...described].join('\n\n')
}

function describe(part: LanguageModelV3TextPart | LanguageModelV3FilePart): string[] {
  if (part.type === 'file') return [heading(part.filename ?? 'A file', part.mediaType)]
  const [, name, text] = /^<(?:file|attachment) name="([^"\n]*)"[^\n]*>\n(.*)\n<\/\w+>$/s.exec(part.text) ?? []
  return name === undefined ? [] : [`${heading(name, 'text')}\n\n${fenced(text ?? '')}`]
}

function heading(name: string, type: string): string {
  return `**${asPlainText(name)}** (${asPlainText(type)})`
}

function fenced(text: string): string {
  const shown = text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text
  const fence = '`'.repeat(Math.max(2, ...(shown.match(/`+/g) ?? []).map((run) => run.length)) + 1)
  return `${fence}\n${shown.trimEnd()}\n${fence}`
}
