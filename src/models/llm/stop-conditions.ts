import type { LanguageModel, StepResult, ToolSet } from 'ai'
import { LLMError } from '../llm-error.js'
import type { ModelPrice } from '../routes/model.js'
import { costAt, type Spending, sumUsage } from './usage.js'

/** A tool loop so far. */
export interface LoopState {
  steps: StepResult<ToolSet>[]
  /** One entry per request, those of the summariser included. */
  spent: readonly Spending[]
}

/** Asked after each step whose tools have all answered; `true` ends the loop. The AI SDK's conditions fit too. */
export interface StopCondition {
  (state: LoopState): boolean | PromiseLike<boolean>
  /** Throws for a model that the condition cannot judge, before that model is called. */
  checkModel?(model: LanguageModel): void
}

/** Stops after `count` steps. */
export function stepCountIs(count: number): StopCondition {
  if (!(count >= 1)) throw new TypeError('stepCountIs needs a number of at least 1.')
  return ({ steps }) => steps.length >= count
}

/** Stops once input and output, of all steps and summaries together, are over `tokens`. */
export function totalTokensExceed(tokens: number): StopCondition {
  if (!(tokens >= 0)) throw new TypeError('totalTokensExceed needs a number of at least 0.')
  return ({ spent }) => sumUsage(spent.map(({ usage }) => usage)).totalTokens > tokens
}

/** Stops once steps and summaries have cost over `usd`, each at its own model's `price`. Refuses a model with none. */
export function costExceeds(usd: number): StopCondition {
  if (!(usd >= 0)) throw new TypeError('costExceeds needs a number of at least 0.')
  const condition: StopCondition = ({ spent }) => spent.reduce((total, call) => total + costOf(call), 0) > usd
  condition.checkModel = priceOf
  return condition
}

function costOf({ model, usage }: Spending): number {
  return costAt(priceOf(model), sumUsage([usage]))
}

function priceOf(model: LanguageModel): ModelPrice {
  const { modelId, price }: { modelId: string; price?: ModelPrice } =
    typeof model === 'string' ? { modelId: model } : model
  if (price && price.input >= 0 && price.output >= 0) return price
  throw new LLMError(
    'InvalidRequest',
    `costExceeds needs a price for "${modelId}". Give the model a price: {input, output}, in USD per million tokens.`,
  )
}
