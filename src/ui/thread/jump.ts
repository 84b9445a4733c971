import { useEffect, useRef, useState } from 'react'
import type { UseChatResult } from '../../react/index.js'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { findRow } from './find-row.js'
import type { ThreadControls } from './thread-context.js'

type Target = { messageId: string }

interface JumpProps {
  target: Target
  chat: UseChatResult
  thread: ThreadControls
}

/** Room for the end of the message before. */
const LEAD_PX = 64

/** Loads the target's page, waits for it to render, and then scrolls to it, focuses it and marks it. */
export function Jump({ target, chat: { reveal, status }, thread: { viewport, hold } }: JumpProps): null {
  const [loaded, setLoaded] = useState<Target>()
  const reached = useRef<Target | undefined>(undefined)
  const isReady = status !== 'loading'

  // The target may come before its chat does, as from a router, so it is looked for again in the next one.
  useEffect(() => {
    if (isReady && target !== reached.current) void reveal(target.messageId).then((found) => found && setLoaded(target))
  }, [target, isReady, reveal])

  useBeforePaint(() => {
    if (target !== loaded || target === reached.current || !viewport.current) return
    const row = findRow(viewport.current, target.messageId)
    if (!row) return
    reached.current = target
    viewport.current.querySelector('[data-tw-target]')?.removeAttribute('data-tw-target')
    row.tabIndex = -1
    row.focus({ preventScroll: true })
    hold(row, viewport.current.getBoundingClientRect().top + LEAD_PX)
    row.setAttribute('data-tw-target', '')
  })
  return null
}
