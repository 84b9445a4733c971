import { type ReactElement, type RefObject, useEffect } from 'react'
import { focusComposer } from '../composer/focus-composer.js'
import { Conversation, type ConversationProps } from '../conversation.js'

interface LauncherChatProps extends ConversationProps {
  dialog: RefObject<HTMLElement | null>
}

/** All that the launcher loads on its first opening. */
export function LauncherChat({ dialog, ...conversation }: LauncherChatProps): ReactElement {
  // The dialog has held the focus while this was on its way.
  useEffect(() => {
    if (document.activeElement === dialog.current) focusComposer(dialog.current)
  }, [dialog])

  return <Conversation {...conversation} />
}
