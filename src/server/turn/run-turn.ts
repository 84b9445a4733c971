import { estimateMessages } from '../../compaction/estimate-tokens.js'
import { causeOf } from '../../models/llm/cause-of.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import { toLLMError } from '../../models/llm/to-llm-error.js'
import type { LLMError } from '../../models/llm-error.js'
import { ChatError } from '../../schema/errors.js'
import { awaitsApproval, type MessagePart } from '../../schema/parts.js'
import { GatewayRefusal } from '../gateway-client/gateway-refusal.js'
import { measureTurn } from '../meter/measure-turn.js'
import type { Settings } from '../settings.js'
import { Answer, CALL_CUT_SHORT } from './answer.js'
import type { FinishedTurn } from './commit-turn.js'
import { describeModelError } from './describe-model-error.js'
import { closingChunk, type Outcome, totalUsage } from './outcome.js'
import { type ModelCall, prepareCall } from './prepare-call.js'
import { ReplayRecorder } from './replay.js'
import { streamModel } from './stream-model.js'
import { ThoughtTimer } from './thought-timer.js'
import { idsOf, type TurnJob, type TurnRun } from './turn-job.js'
import type { TurnLog } from './turn-log.js'
import type { TurnStop } from './turn-stop.js'

const RETRIES = 3
const FILE_REFUSALS: LLMError['reason'][] = ['InvalidRequest', 'ContextOverflow', 'Unknown']
const NOT_STARTED = 'The server could not start the answer. Its log has the cause.'

/** Runs a turn from its history to its last chunk but one, and gives what is to be committed. It never rejects. */
export async function runTurn(settings: Settings, job: TurnJob, log: TurnLog, stop: TurnStop): Promise<FinishedTurn> {
  const startedAt = Date.now()
  const answer = new Answer(job.asstId, log)
  answer.start(job.paused?.data.parts as MessagePart[] | undefined)
  const run: TurnRun = {
    settings,
    job,
    answer,
    signal: stop.signal,
    replay: new ReplayRecorder(job.paused),
    thoughts: new ThoughtTimer(answer),
    partsRepeated: answer.parts.length,
    spent: [],
  }

  // A stop does not wait for a model or a tool that ignores its signal.
  const outcome = await Promise.race([stop.outcome, generate(run)])
  stop.request(outcome)
  const { status } = outcome
  run.thoughts.end()
  if (status !== 'complete') answer.skipApprovals()
  answer.failOpenCalls(CALL_CUT_SHORT)

  const usage = run.spent.map((call) => call.usage)
  const replay = run.replay.replayOf(answer.parts)
  settings.logger.info('turnwire: a turn ended', {
    ...idsOf(job),
    status,
    ms: Date.now() - startedAt,
    ...totalUsage(usage),
  })
  return {
    parts: answer.parts,
    status,
    replay: replay && awaitsApproval(answer.parts) ? { ...replay, modelId: job.modelId } : replay,
    closing: closingChunk(outcome, usage),
    summary: run.summary,
    ...measureTurn(run, outcome),
  }
}

async function generate(run: TurnRun, retries = RETRIES): Promise<Outcome> {
  const { settings, job, signal } = run
  const failed = (errorText: string, cause: string): Outcome => {
    if (!signal.aborted) settings.logger.error('turnwire: a turn failed', { ...idsOf(job), cause })
    return { status: 'error', errorText }
  }
  let call: ModelCall
  try {
    call = await prepareCall(run)
    run.call = call
  } catch (error) {
    // What the app's own code throws is for its log. Only a `ChatError` is meant for the user.
    return failed(error instanceof ChatError ? error.message : NOT_STARTED, safeMessageOf(error))
  }
  try {
    return await streamModel(run, call)
  } catch (thrown) {
    const error = toLLMError(thrown)
    if (retries > 0 && run.answer.parts.length === run.partsRepeated && askForLess(run, call, error)) {
      run.replay.restart()
      return generate(run, retries - 1)
    }
    return failed(describeModelError(error), error instanceof GatewayRefusal ? error.message : causeOf(error))
  }
}

/** After a refusal that the same request would meet for good: sets the run up for a smaller one, if there is any. */
function askForLess(run: TurnRun, call: ModelCall, { reason }: LLMError): boolean {
  if (call.hasEarlierFiles && FILE_REFUSALS.includes(reason)) {
    run.withoutEarlierFiles = true
    return true
  }
  // Tokens are estimated, and a window may be unknown.
  if (reason !== 'ContextOverflow' || call.messages.length < 2) return false
  run.provenWindow = call.overhead + estimateMessages(call.messages) * 0.6
  return true
}
