import type { LanguageModel, ToolSet } from 'ai'
import type { ChatContextConfig } from '../compaction/context-config.js'
import type { CompactionPolicy } from '../compaction/steps/policy.js'
import type { Summarizer } from '../compaction/summarize.js'
import type { AuthOptions } from '../http/auth.js'
import type { Logger } from '../http/logger.js'
import type { CollectionSchema } from '../schema/collections.js'
import type { AttachmentLimits } from '../schema/files.js'
import type { Store } from '../store/store.js'
import type { ToolExecutor } from '../tools/index.js'
import type { FeedbackEvent } from './feedback/feedback.js'

/** A model, or a function that makes one for each turn, to bill the caller for one. */
export type ModelSource =
  | LanguageModel
  | {
      (caller: { userId: string; authToken: string | undefined }): LanguageModel | Promise<LanguageModel>
      /** What the list of models gives as its provider. */
      provider?: string
    }

/** Whose turn it is. */
export interface TurnContext {
  userId: string
  role: string
  chatId: string
  /** The caller's bearer token, with which a tool can call the gateway at their expense. */
  authToken: string | undefined
  /** Runs built-in tools as this user. `buildTools(executor, names)` offers any of them to the model. */
  executor: ToolExecutor
  /** Adds a `file` part to the answer, for the user alone: the model is not sent it. */
  showFile(file: { url: string; mediaType: string }): void
}

/** The first four count per user: running turns on all servers, the others in each process. `Infinity` lifts a limit. */
export interface Limits {
  /** @default 6000 */
  requestsPerMinute: number
  /** @default 600 */
  turnsPerMinute: number
  /** @default 32 */
  runningTurns: number
  /** One per browser. @default 100 */
  openFeeds: number
  /** @default 1_048_576 */
  bodyBytes: number
  /** How long one call of a summariser may take. @default 30_000 */
  summaryMs: number
  /** How long a model may send nothing. Time in tools does not count. @default 300_000 */
  stallMs: number
  /** How long a turn may run. @default 600_000 */
  turnMs: number
  /** How long after a server was last heard of its turns are closed. Finite. @default 8000 */
  leaseMs: number
  /** How long a turn's log is kept after its commit. @default 300_000 */
  turnLogMs: number
  /** How many messages may wait in one chat. With 0 none is stored, and they wait in their tab. @default 20 */
  queuedMessages: number
}

export interface ChatServerOptions {
  store: Store
  auth: AuthOptions
  /** By the id that clients send as `modelId`. */
  models: Record<string, ModelSource>
  /** `DEFAULT_MODEL` if it is among `models`, else the first of them. */
  defaultModel?: string
  /** The app's collections. The two chat collections are always there. */
  schemas?: readonly CollectionSchema[]
  /** By default, `buildSystemPrompt` of the app's collections, if it has any. */
  system?: string | ((context: TurnContext) => string | Promise<string>)
  /** Chooses each turn's tools. By default, the built-in ones. */
  tools?: (builtIn: ToolSet, context: TurnContext) => ToolSet | Promise<ToolSet>
  /**
   * Which calls wait for the user's approval: those of the tools named, those for which the function holds, or none.
   * A tool's own `needsApproval` counts in any case.
   * @default ['records.delete']
   */
  approval?:
    | false
    | string[]
    | ((call: { toolName: string; input: unknown }, context: TurnContext) => boolean | Promise<boolean>)
  /** The most model calls in one turn. @default 5 */
  maxSteps?: number
  /** @default false */
  sendReasoning?: boolean
  /** How much history goes to the model. */
  context?: Partial<ChatContextConfig>
  /** Summarises history that is over the budget. By default, the turn's model does. */
  summarizer?: Summarizer
  /** Makes room between the steps of a turn. Off by default. */
  compaction?: 'auto' | CompactionPolicy
  /** What users may attach to a message. `false` refuses every upload. */
  attachments?: false | Partial<AttachmentLimits>
  /** Told of each thumb up or down, once it is stored. If it throws, that is logged and the rating stays. */
  onFeedback?: (feedback: FeedbackEvent) => void | Promise<void>
  /** The origins whose pages may call the server, or `'*'` for any page that brings a token. */
  cors?: string | string[]
  limits?: Partial<Limits>
  /** By default, warnings and errors go to the console as lines of JSON. */
  logger?: Logger
}
