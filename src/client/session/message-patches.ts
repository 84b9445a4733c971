import type { ChatMessage } from './merge-messages.js'

interface Patch {
  messageId: string
  change(message: ChatMessage): Partial<ChatMessage>
  /** So that a patched message keeps its identity while another one streams. */
  last?: [from: ChatMessage, to: ChatMessage]
}

/** Changes to messages that show before the server has confirmed them. */
export class MessagePatches {
  private readonly patches = new Set<Patch>()

  constructor(private readonly onChange: () => void) {}

  /** Gives the function that takes it away again. */
  add(messageId: string, change: Patch['change']): () => void {
    const patch = { messageId, change }
    this.patches.add(patch)
    this.onChange()
    return () => {
      this.patches.delete(patch)
      this.onChange()
    }
  }

  /** Changes the list that it is given. */
  apply(messages: ChatMessage[]): ChatMessage[] {
    for (const patch of this.patches) {
      const at = messages.findLastIndex((message) => message.id === patch.messageId)
      const message = messages[at]
      if (!message) continue
      if (patch.last?.[0] !== message) patch.last = [message, { ...message, ...patch.change(message) }]
      messages[at] = patch.last[1]
    }
    return messages
  }
}
