import type { RunningTurn, TurnRequest } from '../../schema/api.js'
import { attachmentsOf } from '../../schema/files.js'

/** What a turn asks, as it is shown. Its `parts` are its attachments. */
export type Question = Omit<RunningTurn, 'asstId'> & Pick<TurnRequest, 'modelId'>

export function fileIdsOf({ parts }: Pick<Question, 'parts'>): string[] {
  return attachmentsOf(parts).map((attachment) => attachment.fileId)
}

/** The same for two questions with the same text and files. */
export function wordingOf(question: Pick<Question, 'content' | 'parts'>): string {
  return `${fileIdsOf(question)} ${question.content}`
}

/** What the server needs of a question. A fork or a replacement keeps the stored files. */
export function requestOf(question: Question): Omit<TurnRequest, 'chatId'> {
  const { userMessageId, content, modelId, replaces, forks, parts } = question
  const fileIds = parts?.length && !forks && !replaces ? fileIdsOf(question) : undefined
  return { userMessageId, content, modelId, replaces, forks, fileIds }
}
