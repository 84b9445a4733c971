import { type Branch, MESSAGES } from '../../schema/chat.js'
import type { StoreReader, Transaction } from '../../store/store.js'
import type { Pair } from '../pairs.js'

export const FORKS = '_forks'

/**
 * A place in a chat that has had several pairs: which of its questions is active, and for each question, which of its
 * answers. The question that stands there names the fork as its `forkId`.
 */
export type Fork = { chatId: string; question: number; answers: Branch[] }

export async function getFork(reader: StoreReader, forkId: unknown): Promise<Fork | undefined> {
  return typeof forkId === 'string' ? ((await reader.get(FORKS, forkId))?.data as Fork | undefined) : undefined
}

/** Names the shelf of a fork's active pair and all that follows it. */
export function shelfOf(forkId: string, { question, answers }: Fork): string {
  return `${forkId}:${question}:${answers[question]?.index}`
}

/** Marks the pair that now stands at a fork with its place among the others. */
export async function labelPair(tx: Transaction, pair: Pair, forkId: string, fork: Fork): Promise<void> {
  const shown = (branch?: Branch): Branch | undefined => (branch && branch.count > 1 ? branch : undefined)
  const branch = shown({ index: fork.question, count: fork.answers.length })
  await tx.update(MESSAGES, pair.question.recordId, { forkId, branch })
  if (pair.answer) await tx.update(MESSAGES, pair.answer.recordId, { branch: shown(fork.answers[fork.question]) })
}
