import type { ChatError } from '../../schema/errors.js'
import type { QueuedMessage } from '../../schema/queue.js'
import type { ChatDraft } from '../session/draft.js'
import type { Question } from './question.js'
import { QueueWriter, type WriterHost } from './queue-writer.js'
import type { ReturnedQuestions } from './returned-questions.js'

interface OutboxHost extends Omit<WriterHost, 'isStored' | 'onRefused'> {
  draft: ChatDraft
  returned: ReturnedQuestions
  /** The server's queue, as far as this client knows it. */
  stored(): QueuedMessage[]
  /** Whether it is in the thread, as a turn or a row. */
  hasLeft(userMessageId: string): boolean
  onError(error: ChatError): void
}

/** How long a returned message is left to the tab that wrote it, which may be closed or only reconnecting. */
const ADOPT_AFTER_MS = 30_000

/**
 * The messages that wait to be sent: the server's queue, with this tab's changes on top. Any tab may send one. Only
 * the tab that owns it puts it back in the draft: the one that wrote it, or found it there on opening.
 */
export class Outbox {
  private readonly writer: QueueWriter
  private readonly adopting = new WeakSet<Question>()

  constructor(private readonly host: OutboxHost) {
    this.writer = new QueueWriter({
      ...host,
      isStored: (id) => this.storedAs(id) !== undefined,
      onRefused: (question, error) => this.refused(question, error),
    })
  }

  /** In order. A stored message is among them until its turn has ended. */
  get all(): (Question & Pick<QueuedMessage, 'returned'>)[] {
    const byId = new Map<string, Question | null>(this.host.stored().map((each) => [each.userMessageId, each]))
    for (const [id, question] of this.writer.pending) byId.set(id, question)
    return [...byId.values()].filter((question) => question !== null)
  }

  get waiting(): Outbox['all'] {
    return this.all.filter(({ userMessageId }) => !this.host.hasLeft(userMessageId))
  }

  /** The waiting ones that only this tab has, or has in this wording. */
  get unsaved(): Question[] {
    return this.waiting.filter(({ userMessageId }) => this.isUnsaved(userMessageId))
  }

  /** Whether the server has yet to hear of it as it is now. */
  isUnsaved(id: string): boolean {
    return Boolean(this.writer.pending.get(id))
  }

  isOwn(id: string): boolean {
    return this.writer.own.has(id) || (this.isUnsaved(id) && !this.storedAs(id))
  }

  /** Adds a message at the end, or changes one in its place. */
  put(question: Question): void {
    const { pending } = this.writer
    if (pending.get(question.userMessageId) === null) pending.delete(question.userMessageId)
    pending.set(question.userMessageId, question)
  }

  /** False if it no longer waits, or would be left empty. */
  edit(id: string, content: string): boolean {
    const waiting = this.waiting.find((each) => each.userMessageId === id)
    if (!waiting || (content.trim() === '' && !waiting.parts?.length)) return false
    this.put({ userMessageId: id, content, parts: waiting.parts, modelId: waiting.modelId })
    this.host.onChange()
    return true
  }

  /** False if it no longer waits. */
  withdraw(id: string): boolean {
    if (!this.waiting.some((each) => each.userMessageId === id)) return false
    this.remove(id)
    this.host.onChange()
    return true
  }

  /** Puts a message that had left back, ahead of those that are not stored yet. */
  putFirst(question: Question): void {
    const { pending } = this.writer
    const others = [...pending].filter(([id]) => id !== question.userMessageId)
    pending.clear()
    for (const [id, each] of [[question.userMessageId, question] as const, ...others]) pending.set(id, each)
  }

  /** The message goes out from here, so it need not be stored first. */
  release(id: string): void {
    this.writer.pending.delete(id)
  }

  adopt(id: string): void {
    this.writer.own.add(id)
  }

  giveBack(questions: Question[]): void {
    this.host.returned.add(questions)
    for (const { userMessageId } of questions) this.remove(userMessageId)
  }

  /** Takes what the server has returned, and tells the server what was done here. */
  sync(chatId: string): void {
    const returned = this.waiting.filter((each) => each.returned)
    this.giveBack(returned.filter(({ userMessageId }) => this.isOwn(userMessageId)))
    for (const message of returned) if (!this.isOwn(message.userMessageId)) this.adoptLater(message)
    void this.writer.flush(chatId)
  }

  clear(): void {
    this.writer.pending.clear()
    this.writer.own.clear()
  }

  private remove(id: string): void {
    if (this.writer.own.has(id) || this.storedAs(id)) this.writer.pending.set(id, null)
    else this.release(id)
  }

  private adoptLater(message: Question): void {
    if (this.adopting.has(message)) return
    this.adopting.add(message)
    const isUntouched = (): boolean => this.waiting.includes(message)
    setTimeout(async () => {
      // It may have been sent again by now; or the feed is down, and it has long since been taken.
      const isLeft = isUntouched() && (await this.host.reread()) && isUntouched()
      this.adopting.delete(message)
      if (!isLeft) return
      this.adopt(message.userMessageId)
      this.host.onChange()
    }, ADOPT_AFTER_MS)
  }

  private refused(question: Question, error: ChatError): void {
    const { sent } = error.details
    if (sent === question.content) return
    // Where another text is stored or has gone out under its id, only the edit comes back.
    if (sent !== undefined || this.storedAs(question.userMessageId)) this.host.draft.giveBack([question.content])
    else this.host.returned.add([question])
    this.host.onError(error)
  }

  private storedAs(id: string): QueuedMessage | undefined {
    return this.host.stored().find((each) => each.userMessageId === id)
  }
}
