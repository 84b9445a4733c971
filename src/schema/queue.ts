import type { Attachment } from './files.js'

/** The messages that wait for a chat's running turn, oldest first. */
export const QUEUE = 'ai-queue'

/** The `data` of an `ai-queue` record. It stays until its turn ends, so no failure on the way can lose it. */
export type QueuedMessage = {
  chatId: string
  userId: string
  userMessageId: string
  content: string
  modelId?: string
  /** Its attachments. */
  parts?: Attachment[]
  /** An answer failed or was stopped: this one will not go out, and waits for a client to put it in the draft. */
  returned?: boolean
}

export function queuedId(chatId: string, userMessageId: string): string {
  return `${chatId}:${userMessageId}`
}
