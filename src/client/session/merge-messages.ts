import type { Branch, Feedback, MessageData, MessageRole, MessageStatus } from '../../schema/chat.js'
import type { MessagePart } from '../../schema/parts.js'
import type { DataRecord } from '../../schema/records.js'
import type { Overlay } from '../../wire/reduce-overlays.js'
import type { QueryState } from '../records/live-query.js'
import type { LocalTurn } from '../turns/local-turn.js'
import type { Question } from '../turns/question.js'

/**
 * A message to show, from its stored row or, until that arrives, from the running turn. Its `id` never
 * changes, but an answer that goes on after an approval is a new message in the place of the one that waited.
 */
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
  branch?: Branch
  /** The user's rating of an answer. */
  feedback?: Feedback
}

const STATUS_OF_OVERLAY = { streaming: 'streaming', done: 'complete', error: 'error', aborted: 'stopped' } as const

/** A message is made once per source object, so an unchanged one keeps its identity and React can skip it. */
const made = new WeakMap<DataRecord | Overlay | Question, ChatMessage>()

function once(
  source: DataRecord | Overlay | Question,
  status: ChatMessage['status'],
  make: () => Omit<ChatMessage, 'status'>,
  branch?: Branch,
): ChatMessage {
  const known = made.get(source)
  // A turn may be known before the rows that say which branch it is.
  if (known?.status === status && (!branch || known.branch)) return known
  const message = { ...make(), status }
  made.set(source, message)
  return message
}

function fromRow(row: DataRecord): ChatMessage {
  const { role, content, parts = [], status = 'complete', branch, feedback } = row.data as MessageData
  const { recordId: id, createdAt } = row
  return once(row, status, () => ({ id, role, content, parts: withText(parts, content), createdAt, branch, feedback }))
}

function fromQuestion(question: Question, status: 'queued' | 'pending', branch?: Branch): ChatMessage {
  const { userMessageId: id, content, parts = [] } = question
  return once(question, status, () => ({ id, role: 'user', content, parts: withText(parts, content), branch }), branch)
}

function fromOverlay(overlay: Overlay, branch?: Branch): ChatMessage {
  const { id, content, parts, status } = overlay
  return once(overlay, STATUS_OF_OVERLAY[status], () => ({ id, role: 'assistant', content, parts, branch }), branch)
}

function withText(parts: MessagePart[], text: string): MessagePart[] {
  return text && parts.every((part) => part.type === 'file') ? [...parts, { type: 'text', text }] : parts
}

/** Rows change once a turn and the answer with every token, so what follows from the rows alone is kept. */
const threads = new WeakMap<DataRecord[], { stored: ChatMessage[]; ids: Set<string | undefined> }>()

/** The thread, oldest first: the rows (given newest first), the turns whose rows have not arrived, and what waits. */
export function mergeMessages(state: QueryState | undefined, turns: LocalTurn[], waiting: Question[]): ChatMessage[] {
  const rows = state?.records ?? []
  const thread = threads.get(rows) ?? {
    stored: rows.map(fromRow).reverse(),
    ids: new Set(rows.map((row) => row.recordId)),
  }
  threads.set(rows, thread)
  const messages = thread.stored.slice()
  for (const turn of turns) {
    if (thread.ids.has(turn.rowId)) continue
    if (turn.question.continues) placeContinuation(messages, turn)
    else placePair(messages, turn, state?.hasMore ?? false)
  }
  for (const question of waiting) {
    const id = question.userMessageId
    const hasLeft = thread.ids.has(id) || turns.some((turn) => turn.question.userMessageId === id)
    if (!hasLeft) messages.push(fromQuestion(question, 'queued'))
  }
  return messages
}

/** Its stream begins by repeating the answer that waited, which stays until the stream has caught up with it. */
function placeContinuation(messages: ChatMessage[], { question, overlay }: LocalTurn): void {
  const at = indexOf(messages, question.continues)
  const paused = messages[at]
  if (paused && overlay && overlay.parts.length >= paused.parts.length)
    messages[at] = fromOverlay(overlay, paused.branch)
}

function placePair(messages: ChatMessage[], turn: LocalTurn, hasOlder: boolean): void {
  const { question, overlay, answered, follows } = turn
  const [ofQuestion, ofAnswer] = makeRoom(messages, question, hasOlder)
  const pair = [fromQuestion(question, 'pending', ofQuestion)]
  if (overlay && answered) pair.push(fromOverlay(overlay, ofAnswer))
  messages.splice(follows === null ? 0 : indexOf(messages, follows) + 1 || messages.length, 0, ...pair)
}

/** Takes out what a retry or a new branch stands in for, and gives the `branch` of the new question and its answer. */
function makeRoom(messages: ChatMessage[], { replaces, forks }: Question, hasOlder: boolean): (Branch | undefined)[] {
  const at = indexOf(messages, forks ?? replaces)
  const target = messages[at]
  if (!target) {
    // The branch starts before all that is loaded.
    if (forks && hasOlder) messages.length = 0
    return []
  }
  const count = target.branch?.count ?? 1
  const branch = forks ? { index: count, count: count + 1 } : target.branch
  const isEdit = target.role === 'user'
  const [asked] = messages.splice(isEdit ? at : Math.max(at - 1, 0), forks ? messages.length : 2)
  return isEdit ? [branch] : [asked?.branch, branch]
}

function indexOf(messages: ChatMessage[], id: string | undefined): number {
  return id === undefined ? -1 : messages.findLastIndex((message) => message.id === id)
}
