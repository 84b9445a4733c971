import type { LanguageModel } from 'ai'
import { contextWindowOf } from '../compaction/estimate-tokens.js'
import type { SignedIn } from '../http/auth.js'
import type { ModelInfo } from '../schema/api.js'
import { ALLOWED_MODELS, MODEL_LABELS } from '../schema/models.js'
import type { ModelSource } from './options.js'
import type { Settings } from './settings.js'

export function describeModel(id: string, source: ModelSource): ModelInfo {
  const stated = typeof source === 'string' ? undefined : source.provider?.split('.')[0]
  const known = MODEL_LABELS.has(id) ? ALLOWED_MODELS[id] : undefined
  return {
    id,
    label: MODEL_LABELS.get(id) ?? id,
    provider: (stated === 'mock' ? stated : (known ?? stated)) ?? 'custom',
  }
}

/** A stored model id, or the default if that model is not offered any more. */
export function offeredModelId({ models, defaultModel }: Settings, modelId?: string): string {
  return modelId !== undefined && Object.hasOwn(models, modelId) ? modelId : defaultModel
}

export async function modelFor({ models }: Settings, modelId: string, caller: SignedIn): Promise<LanguageModel> {
  const source = models[modelId] as ModelSource
  return typeof source === 'function' ? source({ userId: caller.userId, authToken: caller.authToken }) : source
}

export function windowOf({ compaction }: Settings, model: LanguageModel): number | undefined {
  return compaction?.contextWindow ?? contextWindowOf(model)
}
