import { CHATS, type MessageData } from '../../schema/chat.js'
import { refusal } from '../../schema/errors.js'
import type { Transaction } from '../../store/store.js'
import { refuseIfRunning } from '../durable/lease.js'
import { chatNotFound, getChat } from '../history.js'
import { findPair, messageNotFound } from '../pairs.js'
import { FORKS, getFork, labelPair, shelfOf } from './fork.js'
import { restore, shelve } from './shelf.js'

export interface BranchChoice {
  chatId: string
  userId: string
  messageId: string
  index: number
}

/** Makes another version of a message the active one, with all that followed it. Gives that version's id. */
export async function switchBranch(
  tx: Transaction,
  { chatId, userId, messageId, index }: BranchChoice,
): Promise<string> {
  if (!(await getChat(tx, chatId, userId))) throw chatNotFound()
  const pair = await findPair(tx, chatId, messageId)
  if (!pair) throw messageNotFound()
  const isQuestion = pair.question.recordId === messageId
  const row = isQuestion ? pair.question : pair.answer
  const { index: active, count } = (row?.data.branch as MessageData['branch']) ?? { index: 0, count: 1 }
  if (index >= count) throw refusal('invalid_request', `"index" must be under ${count}, the number of versions.`)
  const forkId = String(pair.question.data.forkId)
  const before = await getFork(tx, pair.question.data.forkId)
  if (index === active || !before) return messageId
  await refuseIfRunning(tx, chatId)

  const fork = isQuestion
    ? { ...before, question: index }
    : { ...before, answers: before.answers.with(before.question, { index, count }) }
  await shelve(tx, pair.question, forkId, shelfOf(forkId, before))
  const [question, next] = await restore(tx, shelfOf(forkId, fork))
  if (!question) throw messageNotFound()
  const answer = next?.data.role === 'assistant' ? next : undefined
  await labelPair(tx, { question, answer }, forkId, fork)
  await tx.update(FORKS, forkId, fork)
  // Whatever is added next must be later than these rows.
  await tx.update(CHATS, chatId, {})
  return (isQuestion ? question : (answer ?? question)).recordId
}
