import { setDeadline } from '../schema/timers.js'
import type { ChatTurn } from './chat-turn.js'
import { estimateTokens, textOfValue } from './estimate-tokens.js'

/** Condenses messages. An earlier summary comes first among them, as a system message. */
export interface Summarizer {
  (turns: ChatTurn[], options?: { signal?: AbortSignal }): Promise<string>
  /** The tokens that it can take. A history over half of that comes in pieces. @default 128_000 */
  contextWindow?: number
}

export interface SummaryOptions {
  signal?: AbortSignal
  /** How long one call of the summariser may take. @default 30_000 */
  timeoutMs?: number
}

export const DEFAULT_CONTEXT_WINDOW = 128_000
const HEADING = 'Summary of the earlier conversation:\n\n'

export function summaryTurn(text: string): ChatTurn {
  return { role: 'system', content: HEADING + text }
}

/**
 * One summary of `turns`, of at most `maxChars`. Too much for one call goes in pieces, each with the summary so far.
 * Throws if the summariser fails, gives nothing or takes too long; `onProgress` has then had what was paid for.
 */
export async function summarize(
  turns: ChatTurn[],
  summarizer: Summarizer,
  maxChars: number,
  options: SummaryOptions,
  onProgress?: (summary: string, covered: ChatTurn[]) => void,
): Promise<string> {
  const window = summarizer.contextWindow ?? DEFAULT_CONTEXT_WINDOW
  let summary = ''
  for (const { piece, finished } of piecesOf(turns, window / 2)) {
    const soFar = summary ? [summaryTurn(clipToTokens(summary, window / 4))] : []
    const answer: unknown = await inTime((signal) => summarizer([...soFar, ...piece], { signal }), options)
    summary = typeof answer === 'string' ? answer.trim() : ''
    if (summary === '') throw new Error('the summariser gave no text')
    onProgress?.(clip(summary, maxChars), turns.slice(0, finished))
  }
  return clip(summary, maxChars)
}

/** A message as plain text, with its tool calls and their results. */
export function transcriptOf({ content, parts }: ChatTurn): string {
  if (!parts?.some((part) => part.type === 'tool-invocation')) return content
  const lines = parts.map((part) => {
    if (part.type !== 'tool-invocation') return part.type === 'text' ? part.text : ''
    const { toolName, args, result } = part.toolInvocation
    return `\n[${toolName}(${textOfValue(args)}) gave ${textOfValue(result)}]\n`
  })
  return lines.join('')
}

/** The start of a text, cut between whole characters. */
export function clip(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : text.slice(0, Math.max(0, maxLength)).replace(/[\ud800-\udbff]$/, '')
}

function clipToTokens(text: string, maxTokens: number): string {
  let start = clip(text, maxTokens * 4)
  for (let tokens = estimateTokens(start); tokens > maxTokens; tokens = estimateTokens(start)) {
    start = clip(start, start.length - Math.ceil(tokens - maxTokens))
  }
  return start
}

/** `finished` counts the turns that a piece and those before it hold whole. */
function piecesOf(turns: ChatTurn[], maxTokens: number): { piece: ChatTurn[]; finished: number }[] {
  const pieces: { piece: ChatTurn[]; finished: number }[] = []
  let current = { piece: [] as ChatTurn[], finished: 0 }
  let room = 0
  for (const [at, turn] of turns.entries()) {
    for (const slice of splitTurn(turn, maxTokens)) {
      // The role and the tags around a message cost a few tokens too.
      const tokens = estimateTokens(transcriptOf(slice)) + 8
      if (tokens > room) {
        current = { piece: [], finished: at }
        pieces.push(current)
        room = maxTokens
      }
      current.piece.push(slice)
      room -= tokens
    }
    current.finished = at + 1
  }
  return pieces
}

function splitTurn(turn: ChatTurn, maxTokens: number): ChatTurn[] {
  let rest = transcriptOf(turn)
  if (estimateTokens(rest) <= maxTokens) return [turn]
  const slices: ChatTurn[] = []
  while (rest !== '') {
    const content = clipToTokens(rest, maxTokens) || rest
    slices.push({ id: turn.id, role: turn.role, content })
    rest = rest.slice(content.length)
  }
  return slices
}

/** It does not wait for work that ignores its signal. */
async function inTime<T>(
  work: (signal: AbortSignal) => Promise<T>,
  { signal, timeoutMs = 30_000 }: SummaryOptions,
): Promise<T> {
  signal?.throwIfAborted()
  const controller = new AbortController()
  const ended = new Promise<never>((_, reject) =>
    controller.signal.addEventListener('abort', () => reject(controller.signal.reason)),
  )
  const onAbort = (): void => controller.abort(signal?.reason)
  const onTimeout = (): void =>
    controller.abort(new DOMException(`the summariser took over ${timeoutMs} ms`, 'TimeoutError'))
  const timer = setDeadline(onTimeout, timeoutMs)
  signal?.addEventListener('abort', onAbort)
  try {
    return await Promise.race([ended, work(controller.signal)])
  } finally {
    clearTimeout(timer)
    signal?.removeEventListener('abort', onAbort)
  }
}
