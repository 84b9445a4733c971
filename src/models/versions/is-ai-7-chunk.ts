import type { UIMessageChunk } from 'ai'

const ONLY_IN_AI_7: readonly string[] = ['custom', 'reasoning-file', 'tool-approval-response']

/** Such a chunk is kept off the wire, which is the same under either version: a client on `ai` 6 would fail on it. */
export function isAi7Chunk({ type }: UIMessageChunk): boolean {
  return ONLY_IN_AI_7.includes(type)
}
