import { type MessagePart, textOf } from '../../schema/parts.js'
import { containMarkdown, fenced } from './contain-markdown.js'
import type { ExportedChat, ExportedMessage } from './exported-chat.js'

export function toMarkdown({ title, messages }: ExportedChat): string {
  return `${[`# ${escaped(title) || 'Untitled'}`, ...messages.flatMap(blocksOfMessage)].join('\n\n')}\n`
}

function blocksOfMessage({ role, createdAt, content, parts = [], status = 'complete' }: ExportedMessage): string[] {
  const all: MessagePart[] = textOf(parts) === '' ? [...parts, { type: 'text', text: content }] : parts
  return [
    role === 'user' ? '## User' : '## Assistant',
    `*${createdAt.slice(0, 16).replace('T', ' ')} UTC${status === 'complete' ? '' : `, ${escaped(status)}`}*`,
    ...withTextJoined(all).flatMap(blocksOfPart),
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

function blocksOfPart(part: MessagePart): string[] {
  switch (part.type) {
    case 'text':
      return part.text.trim() ? [containMarkdown(part.text)] : []
    case 'reasoning':
      return part.text.trim() ? ['Reasoning:', `> ${containMarkdown(part.text).replaceAll('\n', '\n> ')}`] : []
    case 'tool-invocation': {
      const { toolName, args, result } = part.toolInvocation
      return [`Tool: ${escaped(toolName)}`, fenced(JSON.stringify({ input: args, result }, null, 2), 'json')]
    }
    case 'source':
      return [`Source: ${linkTo(part)}`]
    case 'file':
      return [`File: ${escaped(('filename' in part && String(part.filename)) || part.mediaType)}`]
    default:
      return []
  }
}

function linkTo({ title, url, sourceId }: Extract<MessagePart, { type: 'source' }>): string {
  if (!url || !/^https?:\/\/[^\s\p{Cc}<>\\]+$/iu.test(url))
    return escaped([title, url].filter(Boolean).join(' – ') || sourceId)
  return `[${escaped(title ?? '') || escaped(url)}](<${url}>)`
}

/** For text that follows ours on a line. A bare URL is broken up too: it would swallow the backslashes. */
function escaped(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[\\`*_[\]<>&#~|$]|:(?=\/\/)|(?<=www)\./gi, '\\$&')
}
