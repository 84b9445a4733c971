import { attachmentsOf } from '../../schema/files.js'
import type { ChatDraft } from '../session/draft.js'
import type { DraftUploads } from '../uploads/uploads.js'
import { type Question, wordingOf } from './question.js'

/**
 * The messages that went back to the draft. Any of them may have reached the server after all, so each keeps its id:
 * it leaves the draft if it turns up in the chat, and cannot be answered twice if it is sent again.
 */
export class ReturnedQuestions {
  private readonly questions = new Map<string, Question>()

  constructor(
    private readonly draft: ChatDraft,
    private readonly uploads: DraftUploads,
  ) {}

  add(questions: Question[]): void {
    const fresh = questions.filter(({ userMessageId }) => !this.questions.has(userMessageId))
    if (fresh.length === 0) return
    for (const question of fresh) this.questions.set(question.userMessageId, question)
    this.draft.giveBack(fresh.map(({ content }) => content))
    this.uploads.giveBack(fresh.flatMap(({ parts }) => attachmentsOf(parts)))
  }

  /** The id under which this text and these files went out before, if they did. They are now the caller's to send. */
  claim(wording: string): string | undefined {
    const [id] = [...this.questions].find(([, each]) => wordingOf(each) === wording) ?? []
    if (id !== undefined) this.questions.delete(id)
    return id
  }

  /** Takes those out of the draft that are on their way or stored. Tells whether there was one. */
  takeBack(isSent: (userMessageId: string) => boolean): boolean {
    const sent = [...this.questions].filter(([id]) => isSent(id))
    for (const [id, { content, parts }] of sent) {
      this.questions.delete(id)
      if (content) this.draft.takeBack(content)
      if (parts?.length) this.uploads.takeBack(attachmentsOf(parts))
    }
    return sent.length > 0
  }

  clear(): void {
    this.questions.clear()
  }
}
