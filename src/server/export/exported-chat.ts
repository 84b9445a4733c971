import type { ChatMessageRow, ChatRow } from '../../schema/chat.js'

export interface ExportedMessage
  extends Pick<ChatMessageRow, 'id' | 'role' | 'createdAt' | 'content' | 'parts' | 'status' | 'feedback'> {}

export interface ExportedChat extends Pick<ChatRow, 'id' | 'title' | 'model' | 'createdAt' | 'updatedAt'> {
  version: 1
  messages: ExportedMessage[]
}

/** What the user can see of a chat. Fields are named one by one, so that one added later stays on the server. */
export function exportedChat(chat: ChatRow, rows: ChatMessageRow[]): ExportedChat {
  const messages = rows
    .filter(({ role }) => role !== 'system')
    .map(({ recordId: id, role, createdAt, content, parts, status, feedback }) => {
      return { id, role, createdAt, content, parts, status, feedback }
    })
  const { recordId: id, title, model, createdAt, updatedAt } = chat
  return { version: 1, id, title, model, createdAt, updatedAt, messages }
}
