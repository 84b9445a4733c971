import { type ReactElement, type ReactNode, useMemo, useRef, useState } from 'react'
import type { UseChatResult } from '../../react/index.js'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { useLatest } from '../../react/use-latest.js'
import { focusComposer } from '../composer/focus-composer.js'
import { IconButton } from '../icon-button.js'
import { onDemand } from '../on-demand.js'
import { useSettings } from '../settings.js'
import { Announcer } from './announcer.js'
import { MessageList } from './message-list.js'
import { RunningContext, ThreadContext, type ThreadControls } from './thread-context.js'
import { useMessageGroups } from './use-message-groups.js'
import { useThreadScroll } from './use-thread-scroll.js'

export interface ThreadProps {
  /** What `useChat` gives. */
  chat: UseChatResult
  /** Shown in a chat that has no messages. */
  empty?: ReactNode
  /** The messages can be read and copied, but not changed, rated or approved. */
  disabled?: boolean
  /** Whether the view keeps up with a growing answer, or stays at its start. @default 'follow' */
  scrollMode?: 'follow' | 'start'
  /** A message to load, scroll to and mark. Each new object is one jump. */
  target?: { messageId: string }
}

const Jump = onDemand(async () => (await import('./jump.js')).Jump)

/** The scrolling messages. It follows a growing answer until the reader scrolls up, and loads older pages at the top. */
export function Thread({ chat, empty, disabled = false, scrollMode, target }: ThreadProps): ReactElement {
  const { labels } = useSettings()
  const { messages, status } = chat
  const viewport = useRef<HTMLDivElement>(null)
  const list = useRef<HTMLDivElement>(null)
  const groups = useMessageGroups(chat, viewport)
  const { isAway, toEnd, hold } = useThreadScroll(chat, viewport, list, scrollMode === 'start')
  const [notice, setNotice] = useState<{ text: string }>()
  const [refused, setRefused] = useState<ThreadControls['refused']>()
  const latest = useLatest(chat)

  const controls = useMemo(
    (): ThreadControls => ({
      chat: latest,
      viewport,
      disabled,
      handover: {},
      refused,
      setRefused,
      hold,
      announce: (text) => setNotice({ text }),
      moveOn() {
        viewport.current?.focus({ preventScroll: true })
        focusComposer(viewport.current?.closest('.tw-root') ?? null)
      },
    }),
    [latest, disabled, refused, hold],
  )
  // Once the chat moves on, as by Retry, a refused edit is no longer offered.
  const running = status === 'submitted' || status === 'streaming'
  useBeforePaint(() => {
    if (running) setRefused(undefined)
  }, [running])

  // Another tab can take away the message that has the focus.
  const focused = useRef<Element | null>(null)
  useBeforePaint(() => {
    if (focused.current?.isConnected !== false) return
    focused.current = null
    if (document.activeElement === document.body) viewport.current?.focus({ preventScroll: true })
  })

  // Both buttons go away once used, so the focus moves to where the arrow keys scroll.
  function thenFocusViewport(action: () => void): void {
    action()
    viewport.current?.focus({ preventScroll: true })
  }

  const isEmpty = messages.length === 0 && (status === 'idle' || chat.chatId === null || chat.chat !== undefined)
  return (
    <div className="tw-thread">
      <div
        ref={viewport}
        className="tw-viewport"
        role="log"
        aria-live="off"
        aria-label={labels.thread}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        onFocus={(event) => {
          focused.current = event.target
        }}
        onBlur={() => {
          focused.current = null
        }}
      >
        {chat.hasOlder && (
          <button
            type="button"
            className="tw-button tw-older"
            aria-disabled={chat.loadingOlder}
            onClick={() => thenFocusViewport(chat.loadOlder)}
          >
            {chat.loadingOlder ? labels.loading : labels.loadOlder}
          </button>
        )}
        <div ref={list} className="tw-messages">
          <ThreadContext.Provider value={controls}>
            <RunningContext.Provider value={running}>
              <MessageList chat={chat} groups={groups} />
            </RunningContext.Provider>
          </ThreadContext.Provider>
        </div>
        {status === 'loading' ? <p className="tw-thread-loading">{labels.loading}</p> : isEmpty && empty}
      </div>
      {isAway && (
        <IconButton
          className="tw-jump"
          icon="arrowDown"
          label={labels.jumpToLatest}
          onClick={() => thenFocusViewport(toEnd)}
        />
      )}
      {target && <Jump target={target} chat={chat} thread={controls} />}
      <Announcer chat={chat} list={list} notice={notice} />
    </div>
  )
}
