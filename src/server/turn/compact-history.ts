import type { LanguageModel } from 'ai'
import { slideByPairs } from '../../compaction/apply-sliding-window.js'
import { type ChatTurn, totalChars } from '../../compaction/chat-turn.js'
import { modelSummarizer } from '../../compaction/model-summarizer.js'
import { prepareMessagesWithCompaction } from '../../compaction/prepare-messages-with-compaction.js'
import { aimOf } from '../../compaction/steps/policy.js'
import type { Summarizer } from '../../compaction/summarize.js'
import { truncateOldToolResults } from '../../compaction/truncate-old-tool-results.js'
import { type FoldOptions, WorkingContext } from '../../compaction/working-context.js'
import { causeOf } from '../../models/llm/cause-of.js'
import { guardModel } from '../../models/llm/guard-model.js'
import type { Spending } from '../../models/llm/usage.js'
import { ChatError } from '../../schema/errors.js'
import { tokensOfTurns } from '../meter/context-tokens.js'
import { windowOf } from '../models.js'
import type { Settings } from '../settings.js'
import { TOO_LONG } from './describe-model-error.js'
import { keepSummary } from './keep-summary.js'
import type { History } from './load-history.js'
import type { TurnRun } from './turn-job.js'

/** The share of a model's window that a history may fill. The rest is for the answer and its tool results. */
const HISTORY_SHARE = 0.8
const CHARS_PER_TOKEN = 4

/** The history within the budget, and within the model's window where that is known. Keeps a new summary on the chat. */
export async function compactHistory(
  run: TurnRun,
  history: History,
  model: LanguageModel,
  overhead: number,
): Promise<ChatTurn[]> {
  const { context: config, compaction, limits } = run.settings
  const window = run.provenWindow ?? windowOf(run.settings, model)
  const room = (window ?? Number.POSITIVE_INFINITY) - overhead
  const turns = truncateOldToolResults(history.turns, config.keepRecentToolResults)
  const fits = (messages: ChatTurn[]): boolean => !window || tokensOfTurns(messages) <= room
  const least = slideByPairs(turns, 0, 1)
  if (!fits(least)) throw new ChatError(TOO_LONG, 'context_overflow')

  // Under the aim of compaction between steps, whose summaries are not kept and would be paid for in every turn.
  const share = compaction ? Math.min(HISTORY_SHARE, aimOf(compaction)) : HISTORY_SHARE
  const tokens = window && Math.max(window * share - overhead, (room * share) / 2)
  const contextBudget = Math.min(config.contextBudget, tokens ? charsWithin(tokens, turns) : room)
  const options: FoldOptions = {
    summarizer: summarizerOf(run.settings, model, window, run.spent),
    signal: run.signal,
    timeoutMs: limits.summaryMs,
    onError: (error) => warnOfSummary(run, error),
  }

  const { cachedSummary } = history
  let { messages, newSummary } = await prepareMessagesWithCompaction(
    turns,
    { ...config, contextBudget },
    { ...options, cachedSummary },
  )
  if (!fits(messages)) {
    // `minKept` yields to a window that is known to be too small, or the chat could never go on.
    const before = new WorkingContext(turns, newSummary ?? cachedSummary)
    const count = before.turns.length - slideByPairs(before.turns, contextBudget / 2, 1).length
    const after = await before.fold(count, contextBudget, options)
    if (after !== before) newSummary = after.summary
    messages = after.within(contextBudget, 1)
  }
  if (newSummary) await keepSummary(run, history, newSummary)
  return fits(messages) ? messages : least
}

export function warnOfSummary({ settings, job, signal }: TurnRun, error: unknown): void {
  if (!signal.aborted) settings.logger.warn('turnwire: a summary failed', { chatId: job.chatId, cause: causeOf(error) })
}

/** The app's summariser, or the model as one. What the model uses is added to `spent`. */
export function summarizerOf(
  { summarizer, context, limits }: Settings,
  model: LanguageModel,
  window: number | undefined,
  spent: Spending[],
): Summarizer {
  // A model whose window is not known takes at least the budget.
  const summaryWindow = window ?? Math.max(8000, context.contextBudget / CHARS_PER_TOKEN)
  return (
    summarizer ?? modelSummarizer(guardModel(model, limits), (usage) => spent.push({ model, usage }), summaryWindow)
  )
}

/** How many characters of a history like this one make so many tokens. */
function charsWithin(tokens: number, like: ChatTurn[]): number {
  return Math.floor((tokens * totalChars(like)) / tokensOfTurns(like))
}
