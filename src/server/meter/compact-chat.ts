import { truncateOldToolResults } from '../../compaction/truncate-old-tool-results.js'
import { WorkingContext } from '../../compaction/working-context.js'
import type { SignedIn } from '../../http/auth.js'
import { causeOf } from '../../models/llm/cause-of.js'
import { toLLMError } from '../../models/llm/to-llm-error.js'
import type { Spending } from '../../models/llm/usage.js'
import { CHATS, MESSAGES } from '../../schema/chat.js'
import { refusal } from '../../schema/errors.js'
import { refuseIfRunning } from '../durable/lease.js'
import { inlineFiles } from '../files/index.js'
import { chatNotFound, getChat } from '../history.js'
import { modelFor, offeredModelId, windowOf } from '../models.js'
import type { Settings } from '../settings.js'
import { summarizerOf } from '../turn/compact-history.js'
import { describeModelError } from '../turn/describe-model-error.js'
import { writeSummary } from '../turn/keep-summary.js'
import { loadHistory } from '../turn/load-history.js'
import { providerOf } from '../turn/replay.js'
import { tokensOfTurns } from './context-tokens.js'
import { addCost, totalCost } from './cost.js'

/** Summarises all of the active branch but its last pair, and tells whether there was anything to summarise. */
export async function compactChat(
  settings: Settings,
  caller: SignedIn,
  chatId: string,
  signal: AbortSignal,
): Promise<boolean> {
  const { store, context: config, limits, logger } = settings
  const chat = await getChat(store, chatId, caller.userId)
  if (!chat) throw chatNotFound()
  await refuseIfRunning(store, chatId)
  const model = await modelFor(settings, offeredModelId(settings, chat.model), caller)
  const history = await loadHistory(store, { chatId, userId: caller.userId }, providerOf(model))
  const turns = truncateOldToolResults(
    await inlineFiles(store, caller.userId, history.turns),
    config.keepRecentToolResults,
  )
  const before = new WorkingContext(turns, history.cachedSummary)
  const lastQuestion = before.talk.findLastIndex(({ role }) => role === 'user')
  if (lastQuestion < 1) return false

  const spent: Spending[] = []
  let failure: unknown
  const window = windowOf(settings, model)
  const after = await before.fold(lastQuestion, Math.min(config.contextBudget, window ?? Number.POSITIVE_INFINITY), {
    summarizer: summarizerOf(settings, model, window, spent),
    signal,
    timeoutMs: limits.summaryMs,
    onError: (error) => {
      failure = error
    },
  })

  const isKept = await store.transaction(async (tx) => {
    const current = await tx.get(CHATS, chatId)
    await addCost(tx, chatId, totalCost(spent))
    if (after === before || !after.summary || !(await writeSummary(tx, chatId, history, after.summary))) return false
    // A turn that has ended meanwhile has measured its own context.
    const [last] = await tx.list(MESSAGES, { where: { chatId }, orderDir: 'desc', limit: 1 })
    if (last?.data.role === 'assistant' && last.recordId !== turns.at(-1)?.id) return true
    const contextTokens = Number(current?.data.overheadTokens ?? 0) + tokensOfTurns(after.messages)
    await tx.update(CHATS, chatId, { contextTokens, contextWindow: window })
    return true
  })
  if (failure !== undefined) {
    signal.throwIfAborted()
    logger.warn('turnwire: a summary failed', { chatId, cause: causeOf(failure) })
    const cause = settings.summarizer ? 'The log of the server has the cause.' : describeModelError(toLLMError(failure))
    throw refusal('upstream_failed', `The chat could not be summarised. ${cause}`)
  }
  if (!isKept) throw refusal('conflict', 'The chat changed while it was being summarised. Try again.')
  return true
}
