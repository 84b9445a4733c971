import type { MessageData, MessageRole, MessageStatus } from '../schema/chat.js'
import type { MessagePart } from '../schema/parts.js'
import type { DataRecord } from '../schema/records.js'
import type { Overlay } from '../wire/reduce-overlays.js'
import type { LocalTurn, Question } from './local-turn.js'

/** A message to show, from its stored row or, until that arrives, from the running turn. Its `id` never changes. */
export interface ChatMessage {
  id: string
  role: MessageRole
  content: string
  /** Never empty for a message with text: one stored without parts gets a text part. */
  parts: MessagePart[]
  /** A question is `queued` behind a running turn, then `pending` until it is stored. */
  status: MessageStatus | 'queued' | 'pending' | 'streaming'
  /** Absent until it is stored. */
  createdAt?: string
  /** Which of its alternatives this is, from 0. On the question for edits, on the answer for regenerations. */
  branch?: { index: number; count: number }
  /** The user's rating of an answer. */
  feedback?: 'up' | 'down'
}

const STATUS_OF_OVERLAY = { streaming: 'streaming', done: 'complete', error: 'error', aborted: 'stopped' } as const

/** A message is made once per source object, so an unchanged one keeps its identity and React can skip it. */
const made = new WeakMap<DataRecord | Overlay | Question, ChatMessage>()

function once(
  source: DataRecord | Overlay | Question,
  status: ChatMessage['status'],
  make: () => Omit<ChatMessage, 'status'>,
): ChatMessage {
  const known = made.get(source)
  if (known?.status === status) return known
  const message = { ...make(), status }
  made.set(source, message)
  return message
}

function fromRow(row: DataRecord): ChatMessage {
  const { role, content, parts, status = 'complete' } = row.data as MessageData
  const { recordId: id, createdAt } = row
  return once(row, status, () => ({ id, role, content, parts: parts?.length ? parts : textParts(content), createdAt }))
}

function fromTurn({ question, phase, overlay, answered }: LocalTurn): ChatMessage[] {
  const { userMessageId: id, content } = question
  const status = phase === 'queued' && !overlay ? 'queued' : 'pending'
  const asked = once(question, status, () => ({ id, role: 'user', content, parts: textParts(content) }))
  if (!overlay || !answered) return [asked]
  const answer = (): Omit<ChatMessage, 'status'> => ({
    id: overlay.id,
    role: 'assistant',
    content: overlay.content,
    parts: overlay.parts,
  })
  return [asked, once(overlay, STATUS_OF_OVERLAY[overlay.status], answer)]
}

function textParts(text: string): MessagePart[] {
  return text ? [{ type: 'text', text }] : []
}

/** Rows change once a turn and the answer with every token, so what follows from the rows alone is kept. */
const threads = new WeakMap<DataRecord[], { stored: ChatMessage[]; ids: Set<string> }>()

/** The thread, oldest first: the rows (given newest first), and the turns whose rows have not arrived. */
export function mergeMessages(rows: DataRecord[], turns: LocalTurn[]): ChatMessage[] {
  const thread = threads.get(rows) ?? {
    stored: rows.map(fromRow).reverse(),
    ids: new Set(rows.map((row) => row.recordId)),
  }
  threads.set(rows, thread)
  const messages = thread.stored.slice()
  const indexOf = (id: string | undefined): number =>
    id === undefined ? -1 : messages.findLastIndex((message) => message.id === id)
  for (const turn of turns) {
    if (thread.ids.has(turn.question.userMessageId)) continue
    const replaced = indexOf(turn.question.replaces)
    if (replaced > 0) messages.splice(replaced - 1, 2)
    const place = turn.follows === null ? 0 : indexOf(turn.follows) + 1 || messages.length
    messages.splice(place, 0, ...fromTurn(turn))
  }
  return messages
}
