import type {
  LanguageModelUsage,
  ModelMessage,
  Output,
  PrepareStepFunction,
  StepResult,
  TextStreamPart,
  ToolSet,
} from 'ai'
import { estimateOverhead } from '../../compaction/estimate-tokens.js'
import { policyOf } from '../../compaction/steps/policy.js'
import type { CallOptions } from './call-options.js'
import { causeOf } from './cause-of.js'
import { Defect } from './defect.js'
import { eventsOf } from './events-of.js'
import type { LLMEvent } from './llm-event.js'
import { type StopCondition, stepCountIs } from './stop-conditions.js'
import { declaredTools, strictTools } from './strict-tools.js'
import { toLLMError } from './to-llm-error.js'
import { type LoopCompaction, ToolLoop } from './tool-loop.js'
import { sumUsage } from './usage.js'

/**
 * Runs a request and its tools, once it is iterated; leaving the loop cancels it. A provider's failure is the last
 * event. It throws for an abort, for options that cannot work, and for a defect in a tool or a hook.
 */
export function stream(options: CallOptions): AsyncIterable<LLMEvent> {
  return streamEvents(options)
}

export async function* streamEvents(options: CallOptions, output?: Output.Output): AsyncGenerator<LLMEvent> {
  const { request, tools = {}, toolExecution, prepareStep, signal, maxRetries, stallMs } = options
  checkOptions(options)
  const compaction = await compactionOf(options)
  signal?.throwIfAborted()

  const controller = new AbortController()
  const onAbort = (): void => controller.abort(signal?.reason)
  const used: LanguageModelUsage[] = []
  let messages: ModelMessage[] = []
  const loop = new ToolLoop({
    request,
    tools: toolExecution === 'none' ? declaredTools(tools) : strictTools(tools),
    stopWhen: stopConditionsOf(options),
    prepareStep: prepareStep && markingDefects(prepareStep),
    signal: controller.signal,
    compaction,
    output,
    maxRetries,
    stallMs,
    onStepFinish(_, said) {
      messages = said
    },
    onUsage: (usage) => used.push(usage),
  })
  const reader: ReadableStreamDefaultReader<TextStreamPart<ToolSet>> = loop.result.fullStream.getReader()
  // An abort does not wait for a tool that ignores its signal.
  controller.signal.addEventListener('abort', () => void reader.cancel().catch(() => {}))
  signal?.addEventListener('abort', onAbort)

  try {
    const toolNames = new Map<string, string>()
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      signal?.throwIfAborted()
      const part = read.value
      if (part.type === 'error') {
        if (part.error instanceof Defect) throw part.error
        yield* loop.takeCompactions()
        yield { type: 'provider-error', error: toLLMError(part.error), usage: sumUsage(used) }
        return
      }
      for (const event of part.type === 'start-step' ? loop.takeCompactions() : eventsOf(part, toolNames)) yield event
    }
    signal?.throwIfAborted()
    yield finishOf(await loop.result.steps, messages, used)
  } catch (error) {
    // What a tool's hook throws is an `error` part in `ai` 6, and fails the stream in `ai` 7.
    throw error instanceof Defect ? error.cause : error
  } finally {
    signal?.removeEventListener('abort', onAbort)
    controller.abort()
  }
}

function checkOptions({ request, toolExecution = 'auto', maxRetries = 0, stallMs = 1 }: CallOptions): void {
  if (!request?.messages) throw new TypeError('"request" needs what LLM.request gives.')
  if (!['auto', 'none'].includes(toolExecution)) throw new TypeError(`"toolExecution" needs 'auto' or 'none'.`)
  if (!(maxRetries >= 0)) throw new TypeError('"maxRetries" needs a number of at least 0.')
  if (!(stallMs >= 1)) throw new TypeError('"stallMs" needs a number of at least 1.')
}

async function compactionOf(options: CallOptions): Promise<LoopCompaction | undefined> {
  const { compaction, request, tools, signal, logger = console } = options
  if (!compaction) return undefined
  return {
    policy: policyOf(compaction),
    overhead: await estimateOverhead(request.system, tools),
    onSummaryError(error) {
      if (!signal?.aborted) logger.warn(`turnwire: a summary failed: ${causeOf(error)}`)
    },
  }
}

function stopConditionsOf({ stopWhen = [], toolExecution }: CallOptions): StopCondition[] {
  const given = [stopWhen].flat()
  if (given.length === 0 || toolExecution === 'none') return [stepCountIs(1)]
  // The SDK runs ahead of its reader, and would send the next request before the defect is thrown.
  const hadDefect: StopCondition = ({ steps }) =>
    steps.at(-1)?.content.some((part) => part.type === 'tool-error' && part.error instanceof Defect) ?? false
  return [hadDefect, ...given]
}

function markingDefects(prepareStep: PrepareStepFunction<ToolSet>): PrepareStepFunction<ToolSet> {
  return async (step) => {
    try {
      return await prepareStep(step)
    } catch (error) {
      throw new Defect(error)
    }
  }
}

function finishOf(steps: StepResult<ToolSet>[], messages: ModelMessage[], used: LanguageModelUsage[]): LLMEvent {
  // The SDK rejects its promise of steps when there are none.
  const { finishReason, providerMetadata, response } = steps.at(-1) as StepResult<ToolSet>
  const { id, modelId } = response
  const usage = sumUsage(used)
  return {
    type: 'finish',
    finishReason,
    usage,
    providerMetadata,
    response: { id, modelId, messages, providerMetadata },
  }
}
