import { type RefObject, useCallback, useRef, useState } from 'react'
import type { Draft, UseChatResult } from '../../react/index.js'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { useLatest } from '../../react/use-latest.js'
import { findRow } from './find-row.js'
import { ScrollKeeper } from './scroll-keeper.js'
import type { ThreadControls } from './thread-context.js'

type ElementRef = RefObject<HTMLElement | null>

interface ThreadScroll extends Pick<ThreadControls, 'hold'> {
  isAway: boolean
  toEnd(): void
}

const QUESTION_MARGIN_PX = 16

/**
 * Ties a `ScrollKeeper` to a chat: to the end when it opens and on each send, and older pages near the top.
 * With `staysAtStart`, the view follows an answer only until its question has reached the top.
 */
export function useThreadScroll(
  chat: UseChatResult,
  viewport: ElementRef,
  list: ElementRef,
  staysAtStart: boolean,
): ThreadScroll {
  const [isAway, onAway] = useState(false)
  const keeper = useRef<ScrollKeeper | null>(null)
  const latest = useLatest({ chat, isAway })

  // Another draft means another chat, which starts afresh.
  useBeforePaint(() => {
    if (!viewport.current || !list.current) return
    const onNearTop = (): void => {
      // Tabbing to the button scrolls there too; loading then would push the focused button out of sight.
      if (!viewport.current?.querySelector('.tw-older:focus')) void latest.current.chat.loadOlder()
    }
    const current = new ScrollKeeper(viewport.current, list.current, { onAway, onNearTop })
    keeper.current = current
    current.toEnd()
    return () => current.disconnect()
  }, [chat.draft, viewport, list, latest])

  const question = chat.messages.findLast(({ role }) => role === 'user')
  const justSent = question?.createdAt === undefined ? question?.id : undefined
  const asked = chat.messages.findLast(({ role, status }) => role === 'user' && status !== 'queued')
  // A very fast turn is stored before a frame has shown it pending. Unlike a switch, it leaves the question before it.
  const shown = useRef<{ draft: Draft; askedId?: string } | undefined>(undefined)
  const { draft, askedId } = shown.current ?? {}
  const isAdded =
    draft === chat.draft && askedId !== asked?.id && (!askedId || chat.messages.some(({ id }) => id === askedId))
  useBeforePaint(() => {
    shown.current = chat.status === 'loading' ? undefined : { draft: chat.draft, askedId: asked?.id }
  })
  const justStarted = staysAtStart && (isAdded || asked?.status === 'pending') ? asked?.id : undefined
  // Removing a queued message makes an earlier one the last again, which is no send.
  const seen = useRef({ sent: new Set<string>(), started: '' })
  useBeforePaint(() => {
    const { sent, started } = seen.current
    const isNew = justSent !== undefined && !sent.has(justSent)
    if (isNew) {
      sent.add(justSent)
      keeper.current?.toEnd()
    }
    if (!justStarted || justStarted === started) return
    seen.current.started = justStarted
    // A queued question starts by itself, and must not take the reader from the answer before it.
    const row = (isNew || !latest.current.isAway) && findRow(list.current, justStarted)
    // Of a long question only the end stays, so that the answer has most of the room.
    if (row) keeper.current?.hold(row, (height) => Math.min(QUESTION_MARGIN_PX, height / 3 - row.offsetHeight))
  }, [justSent, justStarted, list, latest])

  const hold = useCallback<ThreadScroll['hold']>(
    (element, top) => {
      const offset = top - (viewport.current?.getBoundingClientRect().top ?? 0)
      keeper.current?.hold(element, () => offset)
    },
    [viewport],
  )
  return { isAway, hold, toEnd: () => keeper.current?.toEnd() }
}
