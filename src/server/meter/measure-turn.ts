import { estimateMessages } from '../../compaction/estimate-tokens.js'
import { sumUsage } from '../../models/llm/usage.js'
import { hasOutput, type MessagePart } from '../../schema/parts.js'
import type { FinishedTurn } from '../turn/commit-turn.js'
import type { Outcome } from '../turn/outcome.js'
import type { TurnRun } from '../turn/turn-job.js'
import { tokensOfTurns } from './context-tokens.js'
import { costOf, totalCost } from './cost.js'

/** The context that a turn leaves and what it cost: as the provider reported them, and beyond that by estimate. */
export function measureTurn(run: TurnRun, { status }: Outcome): Pick<FinishedTurn, 'context' | 'costUsd'> {
  const { call, lastStep, spent, answer, partsRepeated } = run
  const costUsd = totalCost(spent)
  if (!call) return { costUsd }

  const reported = lastStep?.usage.inputTokens ? lastStep : undefined
  const before = reported ? sumUsage([reported.usage]).totalTokens : call.overhead + estimateMessages(call.messages)
  const since = answer.parts.slice(reported?.parts ?? partsRepeated)
  const added = tokensOfParts(since)
  // A provider reports nothing for a step that was cut, but charges for it.
  const wasCut = status !== 'complete' && hasOutput(since)
  const cut = { ...sumUsage([]), inputTokens: before, outputTokens: added }
  return {
    context: { contextTokens: before + added, contextWindow: call.window, overheadTokens: call.fixedOverhead },
    costUsd: costUsd + (wasCut ? costOf(call.model, cut) : 0),
  }
}

function tokensOfParts(parts: MessagePart[]): number {
  return tokensOfTurns([{ role: 'assistant', content: '', parts }])
}
