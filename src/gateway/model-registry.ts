import { refusal } from '../schema/errors.js'
import { modalityOf, offers } from './provider/capabilities.js'
import type { Action } from './provider/context.js'
import type { AIModel } from './provider/model.js'

/** The models of a service, in the order in which they were added. */
export class ModelRegistry {
  readonly #models = new Map<string, AIModel>()

  add(model: AIModel): void {
    if (!model?.provider || typeof model.id !== 'string' || model.id === '') {
      throw new TypeError('AIService.use needs what provider.model({id, name}) returns.')
    }
    if (this.#models.has(model.id)) throw new TypeError(`AIService.use: the model "${model.id}" is already in use.`)
    this.#models.set(model.id, model)
  }

  all(): AIModel[] {
    return [...this.#models.values()]
  }

  get(id: string): AIModel | undefined {
    return this.#models.get(id)
  }

  /** The model that a request names, or the action's default if it names none. Throws a 422 if that cannot serve. */
  find(id: string | undefined, action: Action): AIModel {
    const modality = modalityOf(action)
    const model = id === undefined ? this.#defaultFor(action) : this.get(id)
    if (!model) {
      const problem = id === undefined ? `No model is named, and "${modality}" has no default.` : unknown(id)
      throw refusal('unsupported_model', `${problem} GET /v1/ai/models lists the models.`)
    }
    if (offers(model, action)) return model
    const lacking = action === 'language_model' ? 'an AI SDK language model' : `"${modality}"`
    throw refusal('unsupported_capability', `The model "${model.id}" does not offer ${lacking}.`)
  }

  #defaultFor(action: Action): AIModel | undefined {
    return this.all().find((model) => {
      const isDefault = Array.isArray(model.default) ? model.default.includes(modalityOf(action)) : model.default
      return isDefault && offers(model, action)
    })
  }
}

function unknown(id: string): string {
  return `There is no model "${id.slice(0, 100)}".`
}
