import type { LanguageModelV3CallOptions } from '@ai-sdk/provider'
import { mapPrompt } from './map-prompt.js'

/** `ai` 7 hands a v3 model a tool's image as a plain file, and `image` as a media type. The adapters take neither. */
export function withV3Images(call: LanguageModelV3CallOptions): LanguageModelV3CallOptions {
  return mapPrompt(call, {
    file: (part) => (part.mediaType === 'image' ? { ...part, mediaType: 'image/*' } : part),
    outputItem: (item) =>
      item.type === 'file-data' && item.mediaType.startsWith('image/') ? { ...item, type: 'image-data' } : item,
  })
}
