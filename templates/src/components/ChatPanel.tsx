'use client'

import type { ReactElement } from 'react'
import { type ChatPanelProps, ChatPanel as Panel } from 'turnwire'
import 'turnwire/styles.css'

const PROMPTS = ['What can you do?', 'What time is it in Tokyo?']

/**
 * Your app's chat, for a sidebar, a dialog or a part of a page. It fills its parent.
 *
 * `labels` changes any text, `features` switches things off, `toolRenderers` shows your tools' results, and
 * `components` replaces a part, such as `Message` or `Composer`. turnwire exports each part, so yours can wrap it.
 */
export function ChatPanel(props: ChatPanelProps): ReactElement {
  return <Panel theme="auto" emptyStatePrompts={PROMPTS} {...props} />
}
