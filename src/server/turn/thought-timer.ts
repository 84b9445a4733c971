import type { UIMessageChunk } from 'ai'
import type { Thought } from '../../schema/parts.js'
import type { Answer } from './answer.js'

/** Follows each run of reasoning in an answer with how long it took. */
export class ThoughtTimer {
  private startedAt?: number

  constructor(private readonly answer: Answer) {}

  /** Call it before each chunk is sent. */
  see({ type }: UIMessageChunk): void {
    if (type === 'reasoning-start' || type === 'reasoning-delta') this.startedAt ??= performance.now()
    else if (type !== 'reasoning-end') this.end()
  }

  end(): void {
    if (this.startedAt === undefined) return
    const data: Thought = { ms: Math.round(performance.now() - this.startedAt) }
    this.startedAt = undefined
    if (this.answer.parts.at(-1)?.type === 'reasoning') this.answer.send({ type: 'data-thought', data })
  }
}
