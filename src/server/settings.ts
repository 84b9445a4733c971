import { type ChatContextConfig, DEFAULT_CONTEXT_CONFIG } from '../compaction/context-config.js'
import { type CompactionPolicy, policyOf } from '../compaction/steps/policy.js'
import { type Logger, loggerOf } from '../http/logger.js'
import { safeMessageOf } from '../models/llm/redact.js'
import { DEFAULT_STALL_MS } from '../models/llm/with-retries.js'
import { Records } from '../records/records.js'
import { CHATS, MESSAGES } from '../schema/chat.js'
import type { AttachmentLimits } from '../schema/files.js'
import { DEFAULT_MODEL } from '../schema/models.js'
import { MAX_TIMER_MS } from '../schema/timers.js'
import { buildSystemPrompt, Toolbox } from '../tools/index.js'
import { CLIENT_COLLECTIONS, collectionsOf } from './collections.js'
import { DEFAULT_ATTACHMENT_LIMITS } from './files/index.js'
import type { ChatServerOptions, Limits } from './options.js'

type Defaulted = 'defaultModel' | 'tools' | 'maxSteps' | 'sendReasoning' | 'approval' | 'logger'

/** The options, checked and with their defaults, and the parts that are made of them. */
export interface Settings extends Omit<ChatServerOptions, Defaulted>, Required<Pick<ChatServerOptions, Defaulted>> {
  logger: Required<Logger>
  limits: Limits
  attachments: false | AttachmentLimits
  context: ChatContextConfig
  compaction?: CompactionPolicy
  records: Records
  toolbox: Toolbox
}

const DEFAULT_LIMITS: Omit<Limits, 'queuedMessages'> = {
  requestsPerMinute: 6000,
  turnsPerMinute: 600,
  runningTurns: 32,
  openFeeds: 100,
  bodyBytes: 2 ** 20,
  summaryMs: 30_000,
  stallMs: DEFAULT_STALL_MS,
  turnMs: 600_000,
  leaseMs: 8000,
  turnLogMs: 300_000,
}

/** Throws for options that could not work, so that the mistake shows at start-up. */
export function settingsOf(options: ChatServerOptions): Settings {
  const { store, models = {}, schemas = [], tools = (builtIn) => builtIn, sendReasoning = false } = options
  const ids = Object.keys(models)
  const defaultModel = options.defaultModel ?? (ids.includes(DEFAULT_MODEL) ? DEFAULT_MODEL : ids[0])
  if (typeof store?.transaction !== 'function') throw invalid('store', 'memoryStore() or sqliteStore(path)')
  if (defaultModel === undefined || ids.length === 0) throw invalid('models', 'at least one model')
  if (!ids.includes(defaultModel)) throw invalid('defaultModel', `one of ${ids.join(', ')}`)

  if (!((options.limits?.leaseMs ?? 0) <= MAX_TIMER_MS)) throw invalid('leaseMs', 'a finite number')

  const { approval = ['records.delete'] } = options
  const isNames = Array.isArray(approval) && approval.every((name) => typeof name === 'string')
  if (approval !== false && !isNames && typeof approval !== 'function')
    throw invalid('approval', 'false, a list of tool names or a function')

  const logger = loggerOf(options.logger)
  const context = numbersOf(DEFAULT_CONTEXT_CONFIG, options.context, 0)
  const collections = collectionsOf(schemas)
  const onDefect = (error: unknown): void =>
    logger.error('turnwire: a built-in tool failed', { cause: safeMessageOf(error) })
  const ofApp = schemas.filter(({ name }) => name !== CHATS && name !== MESSAGES)
  return {
    ...options,
    ...numbersOf({ maxSteps: 5 }, options, 1),
    defaultModel,
    tools,
    sendReasoning,
    approval,
    logger,
    context,
    records: new Records(store, [...collections, ...CLIENT_COLLECTIONS]),
    system: options.system ?? (ofApp.length > 0 ? buildSystemPrompt('this app', ofApp) : undefined),
    attachments: options.attachments !== false && numbersOf(DEFAULT_ATTACHMENT_LIMITS, options.attachments, 1),
    limits: {
      ...numbersOf(DEFAULT_LIMITS, options.limits, 1),
      ...numbersOf({ queuedMessages: 20 }, options.limits, 0),
    },
    compaction: options.compaction ? policyOf(options.compaction) : undefined,
    toolbox: new Toolbox({
      store,
      records: new Records(store, collections),
      resultCap: context.toolResultCap,
      onDefect,
    }),
  }
}

function numbersOf<Name extends string>(
  defaults: Record<Name, number>,
  given: Partial<Record<NoInfer<Name>, number>> | undefined,
  least: number,
): Record<Name, number> {
  const numbers = { ...defaults }
  for (const name in defaults) {
    numbers[name] = Math.floor(given?.[name] ?? defaults[name])
    if (!(numbers[name] >= least)) throw invalid(name, `a number of at least ${least}`)
  }
  return numbers
}

function invalid(option: string, expected: string): TypeError {
  return new TypeError(`createChatServer: "${option}" needs ${expected}.`)
}
