import { type ChatMessageRow, type Feedback, MESSAGES, messageRowOf } from '../../schema/chat.js'
import { refusal } from '../../schema/errors.js'
import type { Store } from '../../store/store.js'

/** A user's new rating of an answer. */
export interface FeedbackEvent {
  userId: string
  chatId: string
  messageId: string
  /** Null when the user takes a rating back. */
  rating: Feedback | null
  /** The answer, as it is stored now. */
  message: ChatMessageRow
}

/** Stores a rating. Gives nothing if the answer had it already. */
export function storeFeedback(
  store: Store,
  { userId, messageId, rating }: Pick<FeedbackEvent, 'userId' | 'messageId' | 'rating'>,
): Promise<FeedbackEvent | undefined> {
  return store.transaction(async (tx) => {
    const record = await tx.get(MESSAGES, messageId)
    if (record?.data.userId !== userId) throw refusal('not_found', 'There is no such message.')
    if (record.data.role !== 'assistant') throw refusal('invalid_request', 'Only an answer can be rated.')
    if ((record.data.feedback ?? null) === rating) return undefined
    const message = messageRowOf((await tx.update(MESSAGES, messageId, { feedback: rating ?? undefined })) ?? record)
    return { userId, chatId: message.chatId, messageId, rating, message }
  })
}
