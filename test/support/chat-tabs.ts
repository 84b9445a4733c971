import { expect } from 'vitest'
import { startClients, watch } from './chat-client.js'

/** One of Ada's chats on the real server. `openTab` opens it in a client of its own, once that has loaded. */
export async function startTabs(options = {}) {
  const setup = startClients(options)
  const chatId = await setup.ada.newChat()

  async function openTab() {
    const client = setup.connect()
    const chat = client.chat(chatId)
    const state = watch(chat)
    await expect.poll(() => state().status).not.toBe('loading')
    await client.query('ai-queue', { where: { chatId } }).refresh()
    const textOf = ({ content, status }) => (status === 'queued' ? `(${content})` : content)
    return {
      chat,
      state,
      /** Queued messages are in brackets. */
      thread: () => state().messages.map(textOf),
      threadsSeen: () => state.seen.map(({ messages }) => messages.map(textOf)),
      draft: () => chat.draft.getSnapshot(),
      settled: () =>
        expect
          .poll(() => state().status !== 'streaming' && state().messages.every((each) => each.createdAt))
          .toBe(true),
    }
  }

  return {
    ...setup,
    chatId,
    openTab,
    stored: async () => (await setup.ada.rows(chatId)).map((row) => row.content),
    queued: async () => (await setup.ada.list('ai-queue')).records.map(({ data }) => data.content),
  }
}
