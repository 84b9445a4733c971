import type { FinishReason, LanguageModelUsage, UIMessageChunk } from 'ai'
import { safeMessageOf } from '../../models/llm/redact.js'
import { stepCountIs } from '../../models/llm/stop-conditions.js'
import { ToolLoop } from '../../models/llm/tool-loop.js'
import { isAi7Chunk } from '../../models/versions/is-ai-7-chunk.js'
import { awaitsApproval, type Cutoff, hasOutput, type MessagePart } from '../../schema/parts.js'
import { warnOfSummary } from './compact-history.js'
import { forClient } from './for-client.js'
import type { Outcome } from './outcome.js'
import type { ModelCall } from './prepare-call.js'
import type { TurnRun } from './turn-job.js'

/** Runs the model and its tools into `answer`. Throws what the model fails with. */
export async function streamModel(run: TurnRun, call: ModelCall): Promise<Outcome> {
  const { settings, answer, replay, thoughts, signal } = run
  signal.throwIfAborted()
  const loop = startLoop(run, call)

  let finishReason: FinishReason = 'other'
  const errors: unknown[] = []
  const stepUsages: LanguageModelUsage[] = []
  const chunks: AsyncIterable<UIMessageChunk> = loop.result.toUIMessageStream({
    sendStart: false,
    sendFinish: false,
    sendSources: true,
    sendReasoning: settings.sendReasoning,
    onError: safeMessageOf,
    // The only hook that sees the parts behind the chunks: the error itself, the usage and the finish reason.
    messageMetadata({ part }) {
      if (part.type === 'finish') finishReason = part.finishReason
      if (part.type === 'finish-step') stepUsages.push(part.usage)
      if (part.type === 'error') errors.push(part.error)
    },
  })
  for await (const chunk of chunks) {
    if (signal.aborted || chunk.type === 'abort') return { status: 'stopped' }
    if (chunk.type === 'error') throw errors[0]
    if (isAi7Chunk(chunk)) continue
    thoughts.see(chunk)
    if (chunk.type === 'start-step')
      for (const data of loop.takeCompactions()) answer.send({ type: 'data-compaction', data })
    if ('toolCallId' in chunk && 'providerExecuted' in chunk && chunk.providerExecuted)
      replay.providerRan(chunk.toolCallId)
    answer.send(forClient(chunk))
    if (chunk.type === 'tool-approval-request')
      answer.sendApproval(chunk.approvalId, { toolCallId: chunk.toolCallId, state: 'pending' })
    if (chunk.type !== 'finish-step') continue
    replay.stepSent(answer.parts.length)
    const usage = stepUsages.shift()
    run.lastStep = usage && { usage, parts: answer.parts.length }
  }
  signal.throwIfAborted()
  return conclude(finishReason, run)
}

function startLoop(run: TurnRun, { model, tools, system, messages, overhead }: ModelCall): ToolLoop {
  const { compaction: policy, limits, maxSteps } = run.settings
  const onSummaryError = (error: unknown): void => warnOfSummary(run, error)
  return new ToolLoop({
    request: { model, system, messages },
    tools,
    stopWhen: [stepCountIs(maxSteps)],
    signal: run.signal,
    stallMs: limits.stallMs,
    compaction: policy && { policy, overhead, timeoutMs: limits.summaryMs, onSummaryError },
    onStepFinish: (step, said) => run.replay.stepFinished(step, said),
    onUsage: (usage, usedModel) => run.spent.push({ model: usedModel, usage }),
  })
}

function conclude(finishReason: FinishReason, { answer, partsRepeated, settings }: TurnRun): Outcome {
  // A continuation's parts begin with the mark that parts them from the earlier ones.
  const reason = cutoffOf(finishReason, answer.parts.slice(partsRepeated && partsRepeated + 1), settings.maxSteps)
  if (!hasOutput(answer.parts)) {
    throw new Error(reason === 'content-filter' ? 'it declined to answer.' : 'its answer was empty.')
  }
  if (reason) answer.send({ type: 'data-cutoff', data: { reason } satisfies Cutoff })
  return { status: 'complete', finishReason }
}

function cutoffOf(finishReason: FinishReason, parts: MessagePart[], maxSteps: number): Cutoff['reason'] | undefined {
  if (finishReason === 'length' || finishReason === 'content-filter') return finishReason
  const steps = parts.filter((part) => part.type === 'step-start').length + 1
  return finishReason === 'tool-calls' && steps >= maxSteps && !awaitsApproval(parts) ? 'max-steps' : undefined
}
