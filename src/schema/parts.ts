/** A run of the answer's text. Neighbouring text parts continue each other with nothing in between. */
export interface TextPart {
  type: 'text'
  text: string
}

/** A tool call and, once it has one, its result. A failed call's result is a {@link ToolFailure}. */
export interface ToolInvocationPart<Args = unknown, Result = unknown> {
  type: 'tool-invocation'
  toolCallId: string
  toolInvocation: { toolName: string; state: 'call' | 'result'; args: Args; result?: Result | ToolFailure }
}

export interface ToolFailure {
  success: false
  error: string
}

export interface ReasoningPart {
  type: 'reasoning'
  text: string
}

/** Stands between two model calls of one answer. */
export interface StepStartPart {
  type: 'step-start'
}

/** A page or document that the answer draws on. */
export interface SourcePart {
  type: 'source'
  sourceId: string
  url?: string
  title?: string
}

export interface FilePart {
  type: 'file'
  url: string
  mediaType: string
  /** These three are on a question's attachments. */
  fileId?: string
  filename?: string
  size?: number
}

/** The payload of a `data-<name>` chunk. A later one with the same name and id replaces it. */
export interface DataPart {
  type: 'data'
  name: string
  id?: string
  data: unknown
}

/** The data of the part named `cutoff`: why an answer that did not fail still ends early. */
export interface Cutoff {
  reason: 'length' | 'content-filter' | 'max-steps'
}

/** The data of a part named `thought`, which follows each run of reasoning parts: how long that took. */
export interface Thought {
  ms: number
}

/** The data of a part named `approval`, whose `id` is the approval's. It is about the nearest such call before it. */
export interface Approval {
  toolCallId: string
  /** `skipped`: the chat went on, or the answer was ended, and the call did not run. */
  state: 'pending' | 'approved' | 'denied' | 'skipped'
}

export interface ApprovalPart extends DataPart {
  name: 'approval'
  id: string
  data: Approval
}

export type CompactionLayer = 'prune-tool-results' | 'prune-reasoning' | 'summarize'

/** The data of a part named `compaction`: one layer made room before the next step. Tokens are estimates. */
export interface Compaction {
  type: 'compaction'
  layer: CompactionLayer
  tokensBefore: number
  tokensAfter: number
}

/** One piece of a message, the same in overlays and stored rows. Releases add types: skip those you don't know. */
export type MessagePart =
  TextPart | ToolInvocationPart | ReasoningPart | StepStartPart | SourcePart | FilePart | DataPart

export function isToolFailure(result: unknown): result is ToolFailure {
  return typeof result === 'object' && result !== null && 'success' in result && result.success === false
}

export function isApproval(part: { type: string; name?: string }): part is ApprovalPart {
  return part.type === 'data' && part.name === 'approval'
}

/** Whether an answer waits for the user to approve or deny a call. */
export function awaitsApproval(parts: readonly MessagePart[] = []): boolean {
  return parts.some((part) => isApproval(part) && part.data.state === 'pending')
}

/** Whether there is anything to keep: step marks, data and white space alone are no answer. */
export function hasOutput(parts: readonly MessagePart[]): boolean {
  return parts.some((part) =>
    'text' in part ? /\S/.test(part.text) : part.type !== 'step-start' && part.type !== 'data',
  )
}

/** The text parts, joined in order. */
export function textOf(parts: readonly { type: string; text?: string }[]): string {
  let text = ''
  for (const part of parts) if (part.type === 'text') text += part.text
  return text
}
