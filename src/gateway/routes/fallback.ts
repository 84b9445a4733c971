import { offers } from '../provider/capabilities.js'
import type { Action } from '../provider/context.js'
import { variableOf } from '../provider/create-context.js'
import { type Fields, fieldsOf, listOf, partsOf, textOf } from '../provider/fields.js'
import { mediaTypeOf } from '../provider/messages.js'
import type { AIModel, Media } from '../provider/model.js'
import { imageUrlOf } from '../provider/openai-compatible.js'
import type { Services } from '../services.js'

/** The model of the first rule that matches a file of the request and can serve it, else the model itself. */
export function applyFallback({ models, env }: Services, model: AIModel, action: Action, input: Fields): AIModel {
  if (!model.fallback || action === 'video') return model
  const media = listOf(input.messages).flatMap(partsOf).flatMap(mediaOf)
  for (const rule of model.fallback) {
    const other = typeof rule.model === 'string' ? models.get(rule.model) : rule.model
    if (!other || !offers(other, action)) continue
    const { envKey } = other.provider
    if (envKey && !variableOf(env, other, envKey)?.trim()) continue
    if (media.some((file) => rule.match(file))) return other
  }
  return model
}

function mediaOf(part: Fields): Media[] {
  if (part.type === 'image_url' || part.type === 'input_image') {
    return [{ media_type: 'image/*', url: imageUrlOf(part) ?? '' }]
  }
  if (part.type !== 'file') return []
  // OpenAI's `file` part keeps its fields one level down.
  const file = fieldsOf(part.file)
  const url = textOf(part.url ?? file.file_data) ?? ''
  const filename = textOf(part.filename ?? file.filename)
  const media_type = textOf(part.mediaType) ?? mediaTypeOf(url) ?? 'application/octet-stream'
  return [{ media_type, ...(filename !== undefined && { filename }), url }]
}
