import type { LanguageModelUsage } from 'ai'
import type { SignedIn } from '../../http/auth.js'
import type { Spending } from '../../models/llm/usage.js'
import type { RunningTurn } from '../../schema/api.js'
import type { DataRecord } from '../../schema/records.js'
import type { Settings } from '../settings.js'
import type { Answer } from './answer.js'
import type { FinishedTurn } from './commit-turn.js'
import type { ModelCall } from './prepare-call.js'
import type { ReplayRecorder } from './replay.js'
import type { ThoughtTimer } from './thought-timer.js'

/** A turn that has been admitted. */
export interface TurnJob extends RunningTurn {
  chatId: string
  modelId: string
  caller: SignedIn
  resumable?: boolean
  /** The row that `continues` names, with all of its calls decided. */
  paused?: DataRecord
}

/** What the steps of a running turn share. */
export interface TurnRun {
  settings: Settings
  job: TurnJob
  signal: AbortSignal
  answer: Answer
  replay: ReplayRecorder
  thoughts: ThoughtTimer
  /** How many of the answer's parts were there before this turn's first step. */
  partsRepeated: number
  call?: ModelCall
  /** Set when the provider has refused a request as too long: the estimated tokens to stay under. */
  provenWindow?: number
  /** Set when the provider has refused a request that held the files of earlier questions. */
  withoutEarlierFiles?: boolean
  /** Each model call so far, summaries included. */
  spent: Spending[]
  /** The last step that was sent whole, and how many parts the answer then had. */
  lastStep?: { usage: LanguageModelUsage; parts: number }
  summary?: FinishedTurn['summary']
}

/** What names a turn in the log. */
export function idsOf({ chatId, asstId, modelId }: TurnJob): Record<string, string> {
  return { chatId, asstId, modelId }
}
