import type { LanguageModel, ModelMessage, StepResult, ToolSet } from 'ai'
import { buildUiParts } from '../../compaction/build-ui-parts.js'
import type { ChatTurn, HistoryCall, HistoryPart } from '../../compaction/chat-turn.js'
import { portableParts } from '../../compaction/portable.js'
import { turnsToCoreMessages } from '../../compaction/turns-to-core-messages.js'
import { brokeOff } from '../../models/llm/broke-off.js'
import type { MessageData } from '../../schema/chat.js'
import { attachmentsOf } from '../../schema/files.js'
import type { MessagePart } from '../../schema/parts.js'
import type { DataRecord } from '../../schema/records.js'
import { isOpenCall } from '../approvals/approval-parts.js'

/** The answer as the model gave it, stored beside what was seen. It is no column, so it never leaves the server. */
export interface Replay {
  provider: string
  /** Absent when the row's own parts say the same. */
  parts?: HistoryPart[]
  /** Of an answer that waits for approval: the model that is to go on with it. */
  modelId?: string
}

/** A call's result as the model gets it, where that is not what the user sees. */
export type GivenResult = { result: unknown } & Pick<HistoryCall, 'outputType'>

/** Stands for a message that a model could read nothing of, such as one stopped while reasoning. Its pair stays whole. */
const WORDLESS = '[no text]'

/** Who can read a model's signatures. Behind a router, the vendor is the start of the model's id. */
export function providerOf(model: LanguageModel): string {
  const { provider, modelId } = typeof model === 'string' ? { provider: 'gateway', modelId: model } : model
  return modelId.includes('/') ? `${provider} ${modelId.split('/')[0]}` : provider
}

/** Collects what a turn's model calls said. A step counts once it has ended well, and the client has been sent all of it. */
export class ReplayRecorder {
  provider?: string
  /** After each step, the messages of the whole turn so far; nothing for a step that broke off. */
  private readonly said: (ModelMessage[] | undefined)[] = []
  /** After each step, the number of parts that had been seen. */
  private readonly seenCounts: number[] = []
  private readonly ranByProvider = new Set<string>()
  private readonly given = new Map<string, GivenResult>()

  /** `paused` is the answer that the turn continues. */
  constructor(private readonly paused?: DataRecord) {}

  /** What the model had said before the pause, with the results that its calls have got since. */
  earlier(seen: MessagePart[]): HistoryPart[] {
    if (!this.paused) return []
    const said = saidOf(this.paused, this.provider)?.map((part): HistoryPart => {
      const given = isOpenCall(part) && this.given.get(part.toolCallId)
      if (!given) return part
      const { result, outputType } = given
      return { ...part, outputType, toolInvocation: { ...part.toolInvocation, state: 'result', result } }
    })
    return withResults(said ?? [], seen.slice(0, this.repeated))
  }

  resultGiven(toolCallId: string, result: GivenResult): void {
    this.given.set(toolCallId, result)
  }

  /** Forgets the steps of a request that the provider refused. */
  restart(): void {
    this.said.length = 0
    this.seenCounts.length = 0
  }

  private get repeated(): number {
    return (this.paused?.data as MessageData | undefined)?.parts?.length ?? 0
  }

  stepFinished(step: StepResult<ToolSet>, said: ModelMessage[]): void {
    this.said.push(brokeOff(step) ? undefined : said)
  }

  stepSent(seenParts: number): void {
    this.seenCounts.push(seenParts)
  }

  providerRan(toolCallId: string): void {
    this.ranByProvider.add(toolCallId)
  }

  /** Of a step that did not end, only what was seen goes back, with nothing that only its provider could read. */
  replayOf(seen: MessagePart[]): Replay | undefined {
    this.provider ??= (this.paused?.data.replay as Replay | undefined)?.provider
    if (this.provider === undefined) return undefined
    const last = this.said.slice(0, this.seenCounts.length).findLastIndex(Boolean)
    const unfinished = seen
      .slice(this.seenCounts[last] ?? this.repeated)
      .filter((part) => part.type !== 'tool-invocation' || !this.ranByProvider.has(part.toolCallId))
    const earlier: HistoryPart[] = this.paused ? [...this.earlier(seen), { type: 'step-start' }] : []
    const parts = [...earlier, ...buildUiParts(this.said[last] ?? []), ...portableParts(unfinished)]
    return JSON.stringify(parts) === JSON.stringify(seen)
      ? { provider: this.provider }
      : { provider: this.provider, parts }
  }
}

/** A stored message as `provider` should read it. */
export function turnOf(row: DataRecord, provider: string): ChatTurn {
  const id = row.recordId
  const { role, content, parts: seen = [] } = row.data as MessageData
  const said = saidOf(row, provider)
  const parts = said && withResults(said, seen)
  const turn: ChatTurn = parts ? { id, role, content, parts } : { id, role, content }
  const isReadable = attachmentsOf(seen).length > 0 || turnsToCoreMessages([turn]).length > 0
  return isReadable ? turn : { id, role, content: WORDLESS }
}

function saidOf({ data }: DataRecord, provider: string | undefined): HistoryPart[] | undefined {
  const { parts: seen, replay } = data as MessageData & { replay?: Replay }
  const said = replay?.parts ?? seen
  return said && replay && replay.provider !== provider ? portableParts(said) : said
}

/** A call that waited for approval got its result after its step was recorded, and so only among what was seen. */
function withResults(said: HistoryPart[], seen: MessagePart[]): HistoryPart[] {
  return said.map((part) => {
    if (part.type !== 'tool-invocation' || part.providerExecuted || !isOpenCall(part)) return part
    const shown = seen.findLast((each) => each.type === 'tool-invocation' && each.toolCallId === part.toolCallId)
    if (shown?.type !== 'tool-invocation') return part
    const { state, result } = shown.toolInvocation
    return { ...part, toolInvocation: { ...part.toolInvocation, state, result } }
  })
}
