import type { Summary } from '../../compaction/working-context.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import { CHATS, MESSAGES } from '../../schema/chat.js'
import type { Transaction } from '../../store/store.js'
import type { History } from './load-history.js'
import type { TurnRun } from './turn-job.js'

/** Puts a summary on the chat at once, so that it is paid for once even if the turn fails. Never rejects. */
export async function keepSummary(run: TurnRun, history: History, summary: Summary): Promise<void> {
  const { settings, job } = run
  const write = (tx: Transaction): Promise<boolean> => writeSummary(tx, job.chatId, history, summary)
  if (history.leavesSummary) {
    run.summary = write
    return
  }
  await settings.store.transaction(write).catch((error: unknown) => {
    settings.logger.warn('turnwire: a summary could not be saved', { chatId: job.chatId, cause: safeMessageOf(error) })
  })
}

/**
 * Tells whether the summary was still true. What was deleted or shelved meanwhile must not live on in it; if the
 * earlier summary covered that, it has been cleared.
 */
export async function writeSummary(
  tx: Transaction,
  chatId: string,
  { turns, cachedSummary }: History,
  { text, throughId }: Summary,
): Promise<boolean> {
  const chat = await tx.get(CHATS, chatId)
  if (cachedSummary && chat?.data.compactedSummary !== cachedSummary.text) return false
  const covered = turns.slice(0, turns.findIndex(({ id }) => id === throughId) + 1)
  for (const { id = '' } of covered) if (!(await tx.get(MESSAGES, id))) return false
  await tx.update(CHATS, chatId, { compactedSummary: text, compactedThroughId: throughId })
  return true
}
