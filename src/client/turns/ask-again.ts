import { isReplaceable, messageRowOf } from '../../schema/chat.js'
import { attachmentsOf } from '../../schema/files.js'
import { newId } from '../../schema/ids.js'
import type { DataRecord } from '../../schema/records.js'
import type { Question } from './question.js'

/** The question that tries the last answer again, if that did not complete. `rows` are newest first. */
export function retryOf(rows: DataRecord[], modelId?: string): Question | undefined {
  const [answer] = rows.slice(0, 1).map(messageRowOf)
  if (!answer || (answer.status ?? 'complete') === 'complete') return undefined
  return repeat(rows[1], { modelId, replaces: isReplaceable(answer) ? answer.recordId : undefined })
}

/** The question that starts a branch at a message: with `content` an edit of a question, without a regeneration. */
export function forkOf(rows: DataRecord[], forks: string, modelId?: string, content?: string): Question | undefined {
  const at = rows.findIndex((row) => row.recordId === forks)
  if (content !== undefined) return repeat(rows[at], { modelId, forks, content })
  return rows[at]?.data.role === 'assistant' ? repeat(rows[at + 1], { modelId, forks }) : undefined
}

function repeat(row: DataRecord | undefined, changes: Partial<Question>): Question | undefined {
  const asked = row && messageRowOf(row)
  if (asked?.role !== 'user') return undefined
  const question = { userMessageId: newId(), content: asked.content, parts: attachmentsOf(asked.parts), ...changes }
  return question.content.trim() || question.parts.length > 0 ? question : undefined
}
