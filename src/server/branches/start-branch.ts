import { newId } from '../../schema/ids.js'
import type { Transaction } from '../../store/store.js'
import type { Pair } from '../pairs.js'
import { FORKS, type Fork, getFork, shelfOf } from './fork.js'
import { shelve } from './shelf.js'

export interface Place {
  forkId: string
  fork: Fork
}

/** Shelves a pair and all that follows it, to make room for another question, or another answer to the same. */
export async function startBranch(tx: Transaction, { question }: Pair, differs: 'question' | 'answer'): Promise<Place> {
  const known = await getFork(tx, question.data.forkId)
  const forkId = known ? String(question.data.forkId) : newId()
  const before = known ?? { chatId: String(question.data.chatId), question: 0, answers: [{ index: 0, count: 1 }] }
  await shelve(tx, question, forkId, shelfOf(forkId, before))

  const at = differs === 'question' ? before.answers.length : before.question
  const index = before.answers[at]?.count ?? 0
  const fork = { ...before, question: at, answers: before.answers.toSpliced(at, 1, { index, count: index + 1 }) }
  if (known) await tx.update(FORKS, forkId, fork)
  else await tx.insert(FORKS, { recordId: forkId, createdBy: '', data: fork })
  return { forkId, fork }
}
