import { estimateMessages } from '../../compaction/estimate-tokens.js'
import { causeOf } from '../../models/llm/cause-of.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import { toLLMError } from '../../models/llm/to-llm-error.js'
import { ChatError } from '../../schema/errors.js'
import { GatewayRefusal } from '../gateway/gateway-refusal.js'
import type { Settings } from '../settings.js'
import { Answer, CALL_CUT_SHORT } from './answer.js'
import type { FinishedTurn } from './commit-turn.js'
import { describeModelError } from './describe-model-error.js'
import { closingChunk, type Outcome, totalUsage } from './outcome.js'
import { type ModelCall, prepareCall } from './prepare-call.js'
import { ReplayRecorder } from './replay.js'
import { streamModel } from './stream-model.js'
import { idsOf, type TurnJob, type TurnRun } from './turn-job.js'
import type { TurnLog } from './turn-log.js'
import type { TurnStop } from './turn-stop.js'

const OVERFLOW_RETRIES = 3
const NOT_STARTED = 'The server could not start the answer. Its log has the cause.'

/** Runs a turn from its history to its last chunk but one, and gives what is to be committed. It never rejects. */
export async function runTurn(settings: Settings, job: TurnJob, log: TurnLog, stop: TurnStop): Promise<FinishedTurn> {
  const startedAt = Date.now()
  const answer = new Answer(job.asstId, log)
  const run: TurnRun = { settings, job, answer, signal: stop.signal, replay: new ReplayRecorder(), usage: [] }
  answer.send({ type: 'start', messageId: job.asstId })

  // A stop does not wait for a model or a tool that ignores its signal.
  const outcome = await Promise.race([stop.outcome, generate(run)])
  stop.request(outcome)
  answer.failOpenCalls(CALL_CUT_SHORT)

  const { status } = outcome
  settings.logger.info('turnwire: a turn ended', {
    ...idsOf(job),
    status,
    ms: Date.now() - startedAt,
    ...totalUsage(run.usage),
  })
  return {
    parts: answer.parts,
    status,
    replay: run.replay.replayOf(answer.parts),
    closing: closingChunk(outcome, run.usage),
  }
}

async function generate(run: TurnRun, retries = OVERFLOW_RETRIES): Promise<Outcome> {
  const { settings, job, signal } = run
  const failed = (errorText: string, cause: string): Outcome => {
    if (!signal.aborted) settings.logger.error('turnwire: a turn failed', { ...idsOf(job), cause })
    return { status: 'error', errorText }
  }
  let call: ModelCall
  try {
    call = await prepareCall(run)
  } catch (error) {
    // What the app's own code throws is for its log. Only a `ChatError` is meant for the user.
    return failed(error instanceof ChatError ? error.message : NOT_STARTED, safeMessageOf(error))
  }
  try {
    return await streamModel(run, call)
  } catch (thrown) {
    const error = toLLMError(thrown)
    const isOverflow = error.reason === 'ContextOverflow'
    // Tokens are estimated, and a window may be unknown. The same request would fail for good, so try a smaller one.
    if (retries > 0 && isOverflow && run.answer.parts.length === 0 && call.messages.length > 1) {
      run.provenWindow = call.overhead + estimateMessages(call.messages) * 0.6
      run.replay = new ReplayRecorder()
      return generate(run, retries - 1)
    }
    return failed(describeModelError(error), error instanceof GatewayRefusal ? error.message : causeOf(error))
  }
}
