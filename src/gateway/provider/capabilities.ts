import type { Action } from './context.js'
import type { AIModel } from './model.js'

/** What a model is listed as able to do. */
export type Modality = 'text' | 'stream' | 'image' | 'video' | 'openai'

const MODALITY: Record<Action, Modality> = {
  text: 'text',
  stream: 'stream',
  image_create: 'image',
  image_fetch: 'image',
  video: 'video',
  openai: 'openai',
  language_model: 'stream',
}
const LISTED: Action[] = ['text', 'stream', 'image_create', 'video', 'openai']

export function offers({ provider }: AIModel, action: Action): boolean {
  const hasSdkModel = Boolean(provider.languageModel ?? provider.createClient)
  switch (action) {
    case 'text':
    case 'stream':
      return Boolean(provider[action]) || hasSdkModel
    case 'language_model':
      return hasSdkModel
    case 'video':
      return Boolean(provider.video)
    case 'openai':
      return Boolean(provider.openai ?? (provider.baseURL && provider.envKey))
    case 'image_create':
    case 'image_fetch':
      return Boolean(provider.image_create && provider.image_fetch)
  }
}

export function modalityOf(action: Action): Modality {
  return MODALITY[action]
}

export function modalitiesOf(model: AIModel): Modality[] {
  return LISTED.filter((action) => offers(model, action)).map(modalityOf)
}
