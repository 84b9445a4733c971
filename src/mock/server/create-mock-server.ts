import type { LanguageModel } from 'ai'
import { SMALL_MODEL } from '../../schema/models.js'
import { ALLOWED_MODELS, type ChatServer, type ChatServerOptions, type Store } from '../../server/index.js'
import { mockModel } from '../model/mock-model.js'
import { assembleServer } from './assemble-server.js'
import { gatewayModels } from './gateway-models.js'

export interface MockServerOptions extends Partial<Omit<ChatServerOptions, 'auth'>> {
  /** The one model behind every id in `ALLOWED_MODELS`, unless `models` is given. @default mockModel() */
  model?: LanguageModel
  /**
   * What each user starts with. The chat calls a given `model` directly and for free, unless this is given too.
   * @default 1000
   */
  credits?: number
  /** Signs the development tokens. Random by default, so that they end with the server. */
  secret?: string
}

export interface MockServer extends ChatServer {
  /** For seeding and checking history with the helpers of `turnwire/server`. The default user is `demo`. */
  store: Store
}

/** A model with room for a few long answers only, to show compaction. */
const SMALL_WINDOW = 1900

/**
 * The real server and gateway with a scripted model, an image model, a `tasks` collection, and `POST /api/auth/token`,
 * which signs anybody in as anybody. Never let it be reached from outside your machine.
 */
export function createMockServer({ model, ...options }: MockServerOptions = {}): MockServer {
  const offered = gatewayModels({
    ...behindEveryId(typeof model === 'object' ? model : mockModel()),
    ...(!model && { [SMALL_MODEL]: mockModel({ contextWindow: SMALL_WINDOW }) }),
  })
  const isDirect = typeof model === 'string' || (model !== undefined && options.credits === undefined)
  const models = options.models ?? (isDirect ? behindEveryId(model) : undefined)
  return assembleServer({ models: offered }, { ...options, models })
}

function behindEveryId<Model>(model: Model): Record<string, Model> {
  return Object.fromEntries(Object.keys(ALLOWED_MODELS).map((id) => [id, model]))
}
