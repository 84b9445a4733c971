// Only the headings and captions are Markdown. What a user, a model or a tool wrote is fenced or escaped.
import { type MessagePart, textOf } from '../../schema/parts.js'
import type { ExportedChat, ExportedMessage } from './exported-chat.js'

export function toMarkdown({ title, messages }: ExportedChat): string {
  return `${[`# ${escaped(title) || 'Untitled'}`, ...messages.flatMap(blocksOfMessage)].join('\n\n')}\n`
}

function blocksOfMessage({ role, createdAt, content, parts = [], status = 'complete' }: ExportedMessage): string[] {
  const [speaker, language] = role === 'user' ? ['User', 'text'] : ['Assistant', 'markdown']
  const all: MessagePart[] = textOf(parts) === '' ? [...parts, { type: 'text', text: content }] : parts
  return [
    `## ${speaker}`,
    `*${createdAt.slice(0, 16).replace('T', ' ')} UTC${status === 'complete' ? '' : `, ${escaped(status)}`}*`,
    ...withTextJoined(all).flatMap((part) => blocksOfPart(part, language)),
  ]
}

/** Neighbouring text parts continue each other, also across a source, which is listed after them. */
function withTextJoined(parts: MessagePart[]): MessagePart[] {
  const joined: MessagePart[] = []
  for (const part of parts) {
    const last = joined.at(-1)
    if (part.type === 'text' && last?.type === 'text') joined.splice(-1, 1, { ...last, text: last.text + part.text })
    else if (part.type !== 'source' && part.type !== 'data') joined.push(part)
  }
  return [...joined, ...parts.filter(({ type }) => type === 'source')]
}

function blocksOfPart(part: MessagePart, language: string): string[] {
  switch (part.type) {
    case 'text':
      return part.text.trim() ? [fenced(part.text, language)] : []
    case 'reasoning':
      return part.text.trim() ? ['Reasoning:', fenced(part.text, 'text')] : []
    case 'tool-invocation': {
      const { toolName, args, result } = part.toolInvocation
      return [`Tool: ${escaped(toolName)}`, fenced(JSON.stringify({ input: args, result }, null, 2), 'json')]
    }
    case 'source':
      return [`Source: ${escaped([part.title, part.url].filter(Boolean).join(' – ') || part.sourceId)}`]
    case 'file':
      return [`File: ${escaped(('filename' in part && String(part.filename)) || part.mediaType)}`]
    default:
      return []
  }
}

/** The fence is longer than any run of backticks inside it. */
function fenced(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `${fence}${language}\n${text}\n${fence}`
}

/** For text that follows ours on a line. */
function escaped(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[\\`*_[\]<>&#~|$]/g, '\\$&')
}
