import {
  type LanguageModel,
  type LanguageModelUsage,
  type ModelMessage,
  type Output,
  type PrepareStepFunction,
  type ProviderMetadata,
  type StepResult,
  streamText,
  type ToolSet,
} from 'ai'
import { repairMessages } from '../../compaction/repair-messages.js'
import type { CompactionPolicy } from '../../compaction/steps/policy.js'
import { StepCompactor } from '../../compaction/steps/step-compactor.js'
import type { Compaction } from '../../schema/parts.js'
import { conversationOf, omittedResponsesOf } from '../versions/step-messages.js'
import { brokeOff } from './broke-off.js'
import { guardModel } from './guard-model.js'
import type { LLMRequest } from './request.js'
import type { StopCondition } from './stop-conditions.js'
import type { Spending } from './usage.js'
import type { Patience } from './with-retries.js'

export interface ToolLoopOptions extends Patience {
  request: LLMRequest
  tools: ToolSet
  stopWhen: readonly StopCondition[]
  signal: AbortSignal
  compaction?: LoopCompaction
  prepareStep?: PrepareStepFunction<ToolSet>
  output?: Output.Output
  /** `said` holds the response messages of all the steps so far. */
  onStepFinish?(step: StepResult<ToolSet>, said: ModelMessage[]): void
  /** Hears of each request, those of the summariser included. */
  onUsage(usage: LanguageModelUsage, model: LanguageModel): void
}

export interface LoopCompaction {
  policy: CompactionPolicy
  /** The estimated tokens of the system prompt and the tools. */
  overhead: number
  /** How long one call of the summariser may take. */
  timeoutMs?: number
  onSummaryError(error: unknown): void
}

/** Runs a model and its tools, for the chat server and for `LLM.stream`. A model's failure is an `error` part. */
export class ToolLoop {
  readonly result: ReturnType<typeof streamText<ToolSet>>
  private readonly spent: Spending[] = []
  private readonly compactions: Compaction[][] = []
  private readonly compactor: StepCompactor | undefined
  private stepModel: LanguageModel
  private omittedResponses: ModelMessage[] = []

  constructor(private readonly options: ToolLoopOptions) {
    const { request, tools, stopWhen, signal, compaction, output } = options
    const { model, system, messages, toolChoice, generation, providerOptions } = request
    this.stepModel = model
    this.checkModel(model)
    this.compactor = compaction && Object.keys(tools).length > 0 ? this.compactorOf(compaction) : undefined
    this.result = streamText({
      ...generation,
      model,
      system,
      messages: [...messages],
      allowSystemInMessages: true,
      tools,
      toolChoice,
      providerOptions,
      output,
      abortSignal: signal,
      // The guarded model retries: unlike the SDK, it also sees the errors inside a stream.
      maxRetries: 0,
      stopWhen: [
        // The SDK would go on after a body that broke off, and send the provider half of its own answer.
        ({ steps }) => steps.some(brokeOff),
        ...stopWhen.map((condition) => {
          return ({ steps }: { steps: StepResult<ToolSet>[] }) => condition({ steps, spent: this.spent })
        }),
      ],
      prepareStep: (step) => this.prepareStep(step),
      onStepFinish: (step) => {
        this.spend(this.stepModel, step.usage)
        options.onStepFinish?.(step, [...this.omittedResponses, ...step.response.messages])
      },
      // Errors are handled as parts; the default would print them, keys and prompts included.
      onError: () => {},
    })
  }

  /** What was compacted for the next step. The SDK runs ahead of its reader, so ask at each step's first part. */
  takeCompactions(): Compaction[] {
    return this.compactions.shift() ?? []
  }

  private async prepareStep(
    step: Parameters<PrepareStepFunction<ToolSet>>[0],
  ): Promise<Awaited<ReturnType<PrepareStepFunction<ToolSet>>>> {
    const { request, prepareStep } = this.options
    const conversation = conversationOf(step)
    this.omittedResponses = omittedResponsesOf(step)
    const compacted = await this.compactor?.next(conversation, step.steps.at(-1)?.usage.inputTokens)
    this.compactions.push(compacted?.events ?? [])
    const messages = repairMessages(compacted?.messages ?? conversation)
    const chosen = await prepareStep?.({ ...step, messages })
    this.stepModel = chosen?.model ?? request.model
    this.checkModel(this.stepModel)
    return {
      ...chosen,
      model: guardModel(chosen?.model ?? step.model, this.options),
      messages: chosen?.messages ?? messages,
      providerOptions: withContainer(step.steps, chosen?.providerOptions),
    }
  }

  private compactorOf({ policy, ...rest }: LoopCompaction): StepCompactor {
    const { request, signal } = this.options
    const { summarizeModel } = policy
    if (summarizeModel) this.checkModel(summarizeModel)
    return new StepCompactor({
      ...rest,
      signal,
      model: guardModel(request.model, this.options),
      policy: { ...policy, summarizeModel: summarizeModel && guardModel(summarizeModel, this.options) },
      onUsage: (usage) => this.spend(summarizeModel ?? request.model, usage),
    })
  }

  private checkModel(model: LanguageModel): void {
    for (const condition of this.options.stopWhen) condition.checkModel?.(model)
  }

  private spend(model: LanguageModel, usage: LanguageModelUsage): void {
    this.spent.push({ model, usage })
    this.options.onUsage(usage, model)
  }
}

/** Code that Anthropic runs waits in a container for our tools' results, and the next request must name it. */
function withContainer(steps: StepResult<ToolSet>[], options?: ProviderMetadata): ProviderMetadata | undefined {
  const ids = steps.map(
    ({ providerMetadata }) => (providerMetadata?.anthropic?.container as { id?: string } | null | undefined)?.id,
  )
  const id = ids.findLast(Boolean)
  return id ? { ...options, anthropic: { container: { id }, ...options?.anthropic } } : options
}
