import type { StepResult, ToolSet } from 'ai'

/** Whether a step ended because the provider's body did: the SDK then reports a reason that the provider never gave. */
export function brokeOff({
  finishReason,
  rawFinishReason,
}: Pick<StepResult<ToolSet>, 'finishReason' | 'rawFinishReason'>): boolean {
  // `ai` 7 has a word for it.
  if ((finishReason as string) === 'interrupted') return true
  return finishReason === 'error' || (finishReason === 'other' && rawFinishReason === undefined)
}
