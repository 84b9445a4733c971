import { useRef, useState } from 'react'
import type { ChatMessage, Draft } from '../../react/index.js'
import { useClient } from '../../react/record-scope.js'
import { useBeforePaint } from '../../react/use-before-paint.js'
import type { ThreadControls } from '../thread/thread-context.js'

interface Edit {
  text: string
  change(text: string): void
  discard(): void
  submit(): Promise<void>
}

/**
 * The text of an edit, which only the user can discard. If it is refused it comes back in the editor, and if there is
 * no editor to come back to, in the draft. It never reaches another user.
 */
export function useEdit(message: ChatMessage, thread: ThreadControls, initial: string): Edit {
  const client = useClient()
  const [text, setText] = useState(initial)
  const unsaved = useRef('')

  useBeforePaint(() => {
    const { draft } = thread.chat.current
    const unwatch = client.onUserChange(discard)
    return () => {
      unwatch()
      addToDraft(draft, unsaved.current)
    }
  }, [client, thread.chat])

  function discard(): void {
    unsaved.current = ''
  }

  function change(next: string): void {
    unsaved.current = next === message.content ? '' : next
    setText(next)
  }

  async function submit(): Promise<void> {
    const { chatId, draft, edit, editQueued } = thread.chat.current
    let isSameUser = true
    const unwatch = client.onUserChange(() => {
      isSameUser = false
    })
    const isTaken = await (message.status === 'queued' ? editQueued : edit)(message.id, text)
    unwatch()
    if (isTaken || !isSameUser) return
    // React may be a frame behind the session.
    const isShown = thread.viewport.current && thread.chat.current.draft === draft
    const messages = isShown ? client.chat(chatId).getSnapshot().messages : []
    if (messages.some(({ id }) => id === message.id)) thread.setRefused({ messageId: message.id, text })
    else addToDraft(draft, text)
  }

  return { text, change, discard, submit }
}

function addToDraft(draft: Draft, text: string): void {
  const before = draft.getSnapshot()
  if (!before.includes(text)) draft.set(before ? `${before}\n\n${text}` : text)
}
