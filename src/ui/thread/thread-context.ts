import { createContext, type RefObject } from 'react'
import type { ChatMessage, UseChatResult } from '../../react/index.js'

/** A switch between versions that is under way. The switcher that arrives takes over from the one that was pressed. */
interface Handover {
  role: ChatMessage['role']
  index: number
  forward: boolean
  /** The button that was pressed. */
  from: Element
  /** Where it stood in the window. */
  top: number
}

/** What the parts of a message need from their thread. No token and no turn changes its identity. */
export interface ThreadControls {
  /** For event handlers only. */
  chat: { readonly current: UseChatResult }
  viewport: RefObject<HTMLElement | null>
  disabled: boolean
  handover: { current?: Handover }
  /** An edit that was not taken. Its message, whose node has been away meanwhile, opens the editor with it. */
  refused?: { messageId: string; text: string }
  setRefused(edit: ThreadControls['refused']): void
  announce(text: string): void
  /** Keeps an element at a height in the window, until the reader scrolls. */
  hold(element: Element, top: number): void
  /** Moves the focus from a control that is about to go, to where the user goes on. */
  moveOn(): void
}

/** Null outside of a `Thread`, where a message can only be read. */
export const ThreadContext = createContext<ThreadControls | null>(null)

/** Whether a turn runs. It changes twice a turn, so only the buttons that wait for it read it. */
export const RunningContext = createContext(false)
