import { AIService } from '../../gateway/index.js'
import type { Env } from '../../gateway/provider/context.js'
import type { AIModel } from '../../gateway/provider/model.js'
import { CHATS, MESSAGES } from '../../schema/chat.js'
import { newId } from '../../schema/ids.js'
import { buildSystemPrompt, createChatServer, memoryStore, type Store } from '../../server/index.js'
import { pictureModel } from '../picture/picture-provider.js'
import { PICTURE_TOOL } from '../picture/picture-request.js'
import { pictureTool } from '../picture/picture-tool.js'
import { BALANCES_SCHEMA, Balances } from './balances.js'
import { clockTool } from './clock-tool.js'
import type { MockServer, MockServerOptions } from './create-mock-server.js'
import { BALANCE_PATH, developmentRoutes, MOST_CREDITS, SIGN_IN_PATH } from './development-routes.js'
import { throughGateway } from './gateway-models.js'
import { TASKS_SCHEMA } from './sample-collection.js'

/** The language models of the gateway, and the keys that they need. */
export interface Offer {
  models: AIModel[]
  env?: Env
}

/** Enough for some hundred thousand short turns. */
const STARTING_CREDITS = 1000

/** The chat server, the gateway and the development routes, on one store and one secret. */
export function assembleServer(offer: Offer, options: Omit<MockServerOptions, 'model'>): MockServer {
  const {
    secret = newId() + newId(),
    store = memoryStore(),
    credits = STARTING_CREDITS,
    schemas = [],
    ...rest
  } = options
  if (!(credits >= 0 && credits <= MOST_CREDITS))
    throw new TypeError(`createMockServer: "credits" needs a number from 0 to ${MOST_CREDITS.toLocaleString('en')}.`)
  const { cors, logger } = options
  const auth = { secret }

  const balance = new Balances(store, credits)
  // The chat's own limits hold, which a test may have lifted.
  const limits = { requestsPerMinute: Number.POSITIVE_INFINITY }
  const gateway = new AIService({ store, auth, cors, logger, env: offer.env, balance, limits }).use(
    offer.models,
    pictureModel(),
  )

  const ofApp = schemas.some(({ name }) => name === TASKS_SCHEMA.name) ? schemas : [...schemas, TASKS_SCHEMA]
  const described = ofApp.filter(({ name }) => name !== CHATS && name !== MESSAGES)
  const chat = createChatServer({
    tools: (builtIn, turn) => ({ ...builtIn, clock: clockTool, [PICTURE_TOOL]: pictureTool(gateway, turn) }),
    sendReasoning: true,
    ...rest,
    store: closingFirst(gateway, store),
    auth,
    models: rest.models ?? Object.fromEntries(offer.models.map((model) => [model.id, throughGateway(gateway, model)])),
    system: rest.system ?? buildSystemPrompt('this app', described),
    schemas: [...ofApp, BALANCES_SCHEMA],
  })
  const development = developmentRoutes(secret, balance, options)

  return {
    store,
    async fetch(request) {
      const { pathname } = new URL(request.url)
      if (pathname === SIGN_IN_PATH || pathname === BALANCE_PATH) return development.fetch(request)
      return (pathname.startsWith('/v1/ai/') ? gateway : chat).fetch(request)
    },
    close: chat.close,
  }
}

/** The chat server closes its store last. Turns need the gateway until then, and it needs the store to charge for them. */
function closingFirst(gateway: AIService, store: Store): Store {
  const close = (): Promise<void> => gateway.close().finally(() => store.close())
  return Object.assign(Object.create(store), { close })
}
