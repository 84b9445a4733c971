import type { ChatMessage } from '../../react/index.js'
import type { Cutoff, MessagePart, ToolInvocationPart } from '../../schema/parts.js'

/** What an answer shows. `key` is the index of its first part, which is the same in the overlay and in the row. */
export type Block = { key: number } & (
  | { type: 'text'; text: string }
  | { type: 'tool'; part: ToolInvocationPart }
  | { type: 'image'; url: string }
  | { type: 'compaction' }
)

/** Providers cut text mid-sentence at citations, so text runs on until a step, a tool call or an image comes between. */
export function blocksOf(parts: readonly MessagePart[]): Block[] {
  const blocks: Block[] = []
  let open: Extract<Block, { type: 'text' }> | undefined
  for (const [key, part] of parts.entries()) {
    if (part.type === 'step-start' || part.type === 'tool-invocation') open = undefined
    if (part.type === 'tool-invocation') blocks.push({ key, type: 'tool', part })
    if (part.type === 'file' && /^image\//i.test(part.mediaType)) {
      open = undefined
      blocks.push({ key, type: 'image', url: part.url })
    }
    // One note stands for all the layers of a pass.
    if (part.type === 'data' && part.name === 'compaction' && blocks.at(-1)?.type !== 'compaction')
      blocks.push({ key, type: 'compaction' })
    if (part.type !== 'text') continue
    if (open) {
      open.text += part.text
    } else {
      open = { key, type: 'text', text: part.text }
      blocks.push(open)
    }
  }
  return blocks.filter((block) => block.type !== 'text' || /\S/.test(block.text))
}

/** Whether an answer is under way with nothing moving on screen: no text arriving, and no tool running. */
export function isBetweenOutputs(message: ChatMessage | undefined): boolean {
  if (message?.status !== 'streaming') return false
  const { parts } = message
  if (parts.some((part) => part.type === 'tool-invocation' && part.toolInvocation.state === 'call')) return false
  const last = parts.at(-1)?.type
  return last === 'step-start' || last === 'reasoning' || blocksOf(parts).at(-1)?.type !== 'text'
}

export function cutoffOf(parts: readonly MessagePart[]): Cutoff['reason'] | undefined {
  const part = parts.findLast((each) => each.type === 'data' && each.name === 'cutoff')
  return part?.type === 'data' ? (part.data as Cutoff | null)?.reason : undefined
}
