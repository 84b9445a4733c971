import type { ChatMessage } from '../../react/index.js'
import {
  type ApprovalPart,
  type Cutoff,
  isApproval,
  type MessagePart,
  type Thought,
  type ToolInvocationPart,
} from '../../schema/parts.js'

/** What an answer shows. `key` is the index of its first part, which is the same in the overlay and in the row. */
export type Block = { key: number } & (
  | { type: 'text'; text: string }
  | { type: 'reasoning'; text: string; ms?: number; isLast?: boolean }
  | { type: 'tool'; part: ToolInvocationPart; approval?: ApprovalPart }
  | { type: 'image'; url: string }
  | { type: 'compaction' }
)

type BlockOf<Type> = Extract<Block, { type: Type }>

/**
 * Providers cut text mid-sentence at citations, so text runs on until a step, a tool call or an image comes between.
 * Reasoning within such a run stands before it.
 */
export function blocksOf(parts: readonly MessagePart[]): Block[] {
  const blocks: Block[] = []
  let open: BlockOf<'text'> | undefined
  let thought: BlockOf<'reasoning'> | undefined
  for (const [key, part] of parts.entries()) {
    if (part.type === 'step-start' || part.type === 'tool-invocation') open = thought = undefined
    if (part.type === 'tool-invocation') blocks.push({ key, type: 'tool', part })
    if (isApproval(part)) {
      // Two steps may use one call id.
      const call = blocks.findLast((block) => block.type === 'tool' && block.part.toolCallId === part.data.toolCallId)
      if (call?.type === 'tool') call.approval = part
    }
    if (part.type === 'file' && /^image\//i.test(part.mediaType)) {
      open = thought = undefined
      blocks.push({ key, type: 'image', url: part.url })
    }
    // One note stands for all the layers of a pass.
    if (part.type === 'data' && part.name === 'compaction' && blocks.at(-1)?.type !== 'compaction')
      blocks.push({ key, type: 'compaction' })
    if (part.type === 'reasoning') {
      if (thought) {
        thought.text += `\n\n${part.text}`
      } else {
        thought = { key, type: 'reasoning', text: part.text }
        blocks.splice(open ? blocks.lastIndexOf(open) : blocks.length, 0, thought)
      }
      thought.isLast = key === parts.length - 1
    }
    if (part.type === 'data' && part.name === 'thought' && thought)
      thought.ms = (thought.ms ?? 0) + (Number((part.data as Thought | null)?.ms) || 0)
    if (part.type !== 'text') continue
    if (open) {
      open.text += part.text
    } else {
      open = { key, type: 'text', text: part.text }
      blocks.push(open)
    }
  }
  return blocks.filter((block) => !('text' in block) || /\S/.test(block.text))
}

/** Whether an answer is under way with nothing moving on screen: no text arriving, no "Thinking", no tool running. */
export function isBetweenOutputs(message: ChatMessage | undefined, showsReasoning: boolean): boolean {
  if (message?.status !== 'streaming') return false
  const { parts } = message
  if (parts.some((part) => part.type === 'tool-invocation' && part.toolInvocation.state === 'call')) return false
  const last = parts.at(-1)?.type
  const blocks = blocksOf(parts)
  if (last === 'reasoning') return !showsReasoning || !blocks.some((each) => each.type === 'reasoning' && each.isLast)
  return last === 'step-start' || blocks.at(-1)?.type !== 'text'
}

export function cutoffOf(parts: readonly MessagePart[]): Cutoff['reason'] | undefined {
  const part = parts.findLast((each) => each.type === 'data' && each.name === 'cutoff')
  return part?.type === 'data' ? (part.data as Cutoff | null)?.reason : undefined
}
