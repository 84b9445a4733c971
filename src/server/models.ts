import type { ModelInfo } from '../schema/api.js'
import { ALLOWED_MODELS, MODEL_LABELS } from '../schema/models.js'
import type { ModelSource } from './options.js'

export function describeModel(id: string, source: ModelSource): ModelInfo {
  const stated = typeof source === 'string' ? undefined : source.provider?.split('.')[0]
  const known = MODEL_LABELS.has(id) ? ALLOWED_MODELS[id] : undefined
  return {
    id,
    label: MODEL_LABELS.get(id) ?? id,
    provider: (stated === 'mock' ? stated : (known ?? stated)) ?? 'custom',
  }
}
