import type { LanguageModelUsage } from 'ai'
import type { SignedIn } from '../../http/auth.js'
import type { TurnRequest } from '../../schema/api.js'
import type { Settings } from '../settings.js'
import type { Answer } from './answer.js'
import type { ReplayRecorder } from './replay.js'

/** A turn that has been admitted. */
export interface TurnJob extends TurnRequest {
  asstId: string
  modelId: string
  caller: SignedIn
}

/** What the steps of a running turn share. */
export interface TurnRun {
  settings: Settings
  job: TurnJob
  signal: AbortSignal
  answer: Answer
  replay: ReplayRecorder
  /** Set when the provider has refused a request as too long: the estimated tokens to stay under. */
  provenWindow?: number
  /** Of each model call so far, summaries included. */
  usage: LanguageModelUsage[]
}

/** What names a turn in the log. */
export function idsOf({ chatId, asstId, modelId }: TurnJob): Record<string, string> {
  return { chatId, asstId, modelId }
}
