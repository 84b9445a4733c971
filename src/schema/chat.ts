import type { CollectionSchema } from './collections.js'
import type { MessagePart } from './parts.js'
import type { DataRecord } from './records.js'

export const CHATS = 'ai-chats'
export const MESSAGES = 'ai-messages'
/** The running turn of each chat that has one, under the chat's id. */
export const TURNS = 'ai-turns'
/** The tools that a user has chosen to always allow. Deleting a record makes its tool ask again. */
export const ALLOWED_TOOLS = 'ai-allowed-tools'

export type MessageRole = 'user' | 'assistant' | 'system'
export type MessageStatus = 'complete' | 'stopped' | 'error' | 'interrupted'

export type Feedback = 'up' | 'down'

/** Which of a message's versions this is. `index` counts from 0, oldest first. */
export type Branch = { index: number; count: number }

/** The `data` of an `ai-allowed-tools` record. `toolName` is as the model calls it, such as `records_delete`. */
export type AllowedToolData = { userId: string; toolName: string }

/** The `data` of an `ai-chats` record. An untitled chat has the title `''`. */
export type ChatData = {
  userId: string
  title: string
  model?: string
  compactedSummary?: string
  compactedThroughId?: string
  pinned?: boolean
  /** How much of the model's window the active branch fills. */
  contextTokens?: number
  /** The window of the model that answered last, where it is known. */
  contextWindow?: number
  /** What all branches and summaries have cost, as far as their models have a price. */
  costUsd?: number
}

/** The `data` of an `ai-messages` record. Only assistant messages have a `status`. */
export type MessageData = {
  chatId: string
  userId: string
  role: MessageRole
  content: string
  parts?: MessagePart[]
  status?: MessageStatus
  /** On a question that was edited, and on an answer that was regenerated. */
  branch?: Branch
  feedback?: Feedback
}

interface RowIdentity {
  recordId: string
  /** @deprecated Use `recordId`. */
  id: string
  createdAt: string
}

export interface ChatRow extends ChatData, RowIdentity {
  updatedAt: string
}

export interface ChatMessageRow extends MessageData, RowIdentity {}

export const AI_CHATS_SCHEMA: CollectionSchema = {
  name: CHATS,
  ownerField: 'userId',
  columns: [
    { name: 'userId', storage: 'text', interpretation: 'plain', required: true, immutable: true, userBound: true },
    { name: 'title', storage: 'text', interpretation: 'plain' },
    { name: 'model', storage: 'text', interpretation: 'plain' },
    { name: 'compactedSummary', storage: 'text', interpretation: 'plain' },
    { name: 'compactedThroughId', storage: 'text', interpretation: 'plain' },
    { name: 'pinned', storage: 'number', interpretation: 'boolean' },
    { name: 'contextTokens', storage: 'number', interpretation: 'plain' },
    { name: 'contextWindow', storage: 'number', interpretation: 'plain' },
    { name: 'costUsd', storage: 'number', interpretation: 'plain' },
  ],
  permissions: {
    '*': { read: 'own', create: false, update: 'own', delete: 'own', writableFields: ['title', 'model', 'pinned'] },
  },
}

export const AI_MESSAGES_SCHEMA: CollectionSchema = {
  name: MESSAGES,
  ownerField: 'userId',
  columns: [
    { name: 'chatId', storage: 'text', interpretation: 'plain', required: true, immutable: true },
    { name: 'userId', storage: 'text', interpretation: 'plain', required: true, immutable: true, userBound: true },
    { name: 'role', storage: 'text', interpretation: 'plain', required: true, immutable: true },
    { name: 'content', storage: 'text', interpretation: 'plain', immutable: true },
    { name: 'parts', storage: 'text', interpretation: 'json', immutable: true },
    { name: 'status', storage: 'text', interpretation: 'plain', immutable: true },
    { name: 'branch', storage: 'text', interpretation: 'json', immutable: true },
    { name: 'feedback', storage: 'text', interpretation: 'plain' },
  ],
  permissions: {
    '*': { read: 'own', create: false, update: 'own', delete: 'own', writableFields: [] },
  },
}

export const aiChatSchemas: CollectionSchema[] = [AI_CHATS_SCHEMA, AI_MESSAGES_SCHEMA]

export function chatRowOf({ recordId, data, createdAt, updatedAt }: DataRecord): ChatRow {
  const { overheadTokens: _forTheMeter, ...shown } = data
  return { ...(shown as ChatData), recordId, id: recordId, createdAt, updatedAt }
}

export function messageRowOf({ recordId, data, createdAt }: DataRecord): ChatMessageRow {
  const { replay: _forModels, systemOf: _forIndexes, forkId: _forBranches, ...shown } = data
  return { ...(shown as MessageData), recordId, id: recordId, createdAt }
}

/** Whether a retry may take an answer's place. One that called tools stays, as the record of what was done. */
export function isReplaceable({ role, status = 'complete', parts = [] }: MessageData): boolean {
  return role === 'assistant' && status !== 'complete' && !parts.some((part) => part.type === 'tool-invocation')
}
