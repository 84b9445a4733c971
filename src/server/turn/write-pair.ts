import { CHATS, type ChatRow, MESSAGES } from '../../schema/chat.js'
import { attachmentsOf } from '../../schema/files.js'
import { textOf } from '../../schema/parts.js'
import type { DataRecord } from '../../schema/records.js'
import type { Transaction } from '../../store/store.js'
import { skipApprovals } from '../approvals/skip-approvals.js'
import { getFork, labelPair } from '../branches/fork.js'
import { type Place, startBranch } from '../branches/start-branch.js'
import type { Lease } from '../durable/lease.js'
import { removeLog } from '../durable/stored-log.js'
import { keepFiles } from '../files/index.js'
import { insertMessage } from '../history.js'
import { findPair, removePair } from '../pairs.js'
import { titleFrom } from '../title.js'
import type { FinishedTurn } from './commit-turn.js'
import { findQuestion } from './find-question.js'

/** Stores a turn's rows: at the chat's end, in the place of a pair or a paused answer, or as a new branch. */
export async function writePair(tx: Transaction, chat: ChatRow, lease: Lease, finished: FinishedTurn): Promise<void> {
  if (lease.continues === undefined) await addPair(tx, lease, finished)
  else await continueAnswer(tx, lease, finished)
  const title = chat.title || titleFrom(lease.content) || titleFrom(attachmentsOf(lease.parts)[0]?.filename ?? '')
  await tx.update(CHATS, lease.chatId, { ...finished.context, model: lease.modelId, title })
}

async function addPair(tx: Transaction, lease: Lease, finished: FinishedTurn): Promise<void> {
  const { chatId, userId, content } = lease
  const parts = lease.parts && content ? [...lease.parts, { type: 'text' as const, text: content }] : lease.parts
  await keepFiles(tx, chatId, attachmentsOf(parts))
  const place = await makeRoom(tx, lease)
  await finished.summary?.(tx)
  const { freeId } = await findQuestion(tx, lease)
  const question = await insertMessage(tx, { id: freeId, chatId, userId, role: 'user', content, parts })
  const answer = await insertAnswer(tx, lease, finished)
  if (place) await labelPair(tx, { question, answer }, place.forkId, place.fork)
}

/** Gives the fork at which the new pair stands, if any. If what it forks was deleted meanwhile, it goes at the end. */
async function makeRoom(tx: Transaction, { chatId, forks, replaces }: Lease): Promise<Place | undefined> {
  const forked = await findPair(tx, chatId, forks)
  if (forked) return startBranch(tx, forked, forked.question.recordId === forks ? 'question' : 'answer')
  if (forks !== undefined) await skipApprovals(tx, chatId)
  const replaced = replaces === undefined ? null : await tx.get(MESSAGES, replaces)
  const forkId = replaced && (await removePair(tx, replaced)).at(-1)?.data.forkId
  const fork = await getFork(tx, forkId)
  return fork && { forkId: String(forkId), fork }
}

/** A pair that was deleted meanwhile stays deleted. */
async function continueAnswer(tx: Transaction, lease: Lease, finished: FinishedTurn): Promise<void> {
  const paused = await tx.get(MESSAGES, lease.continues ?? '')
  if (!paused) return
  await tx.remove(MESSAGES, paused.recordId)
  await removeLog(tx, paused.recordId)
  // Its time keeps it next to its question, whatever was appended meanwhile.
  await insertAnswer(tx, lease, finished, paused.createdAt)
  const { branch, feedback } = paused.data
  if (branch || feedback) await tx.update(MESSAGES, lease.asstId, { branch, feedback })
}

function insertAnswer(
  tx: Transaction,
  { asstId: id, chatId, userId }: Lease,
  { parts, status, replay }: FinishedTurn,
  createdAt?: string,
): Promise<DataRecord> {
  const content = textOf(parts)
  return insertMessage(tx, { id, chatId, userId, role: 'assistant', content, parts, status }, { replay, createdAt })
}
