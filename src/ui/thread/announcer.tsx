import { type ReactElement, type RefObject, useEffect, useRef, useState } from 'react'
import type { ChatMessage, Draft, UseChatResult } from '../../react/index.js'
import { useLatest } from '../../react/use-latest.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'

/** Long enough for a screen reader to take the text; after that it would only be met a second time when browsing. */
const LINGER_MS = 3000

interface AnnouncerProps {
  chat: UseChatResult
  list: RefObject<HTMLElement | null>
}

/** Tells a screen reader when a turn starts and how it ends. Errors are left to their own alert. */
export function Announcer({ chat, list }: AnnouncerProps): ReactElement {
  const [lines, setLines] = useState<{ key: string; text: string }[]>([])
  const latest = useLatest({ chat, labels: useSettings().labels })
  const { draft, status, messages } = chat
  const running = status === 'submitted' || status === 'streaming'
  const questionId = running
    ? messages.findLast((each) => each.role === 'user' && each.status !== 'queued')?.id
    : undefined
  const told = useRef<{ draft: Draft; questionId?: string }>({ draft })

  useEffect(() => {
    const earlierId = told.current.draft === draft ? told.current.questionId : undefined
    told.current = { draft, questionId }
    if (earlierId === questionId) return
    const { chat, labels } = latest.current
    const news: typeof lines = []
    if (earlierId && !chat.error) {
      const asked = chat.messages.findIndex((message) => message.id === earlierId)
      const answer = asked < 0 ? undefined : chat.messages[asked + 1]
      const text =
        answer?.status === 'complete'
          ? fillLabel(labels.announceAnswer, { text: spokenText(answer, list.current) })
          : labels.announceStop
      news.push({ key: `end ${earlierId}`, text })
    }
    if (questionId) news.push({ key: `start ${questionId}`, text: labels.announceStart })
    setLines(news)
  }, [draft, questionId, latest, list])

  useEffect(() => {
    if (lines.length === 0) return
    const timer = setTimeout(() => setLines([]), LINGER_MS)
    return () => clearTimeout(timer)
  }, [lines])

  return (
    <div className="tw-visually-hidden" role="status">
      {lines.map(({ key, text }) => (
        <p key={key}>{text}</p>
      ))}
    </div>
  )
}

/** The rendered text where there is one, so that Markdown's marks are not read out. */
function spokenText({ id, content }: ChatMessage, list: HTMLElement | null): string {
  const row = [...(list?.querySelectorAll('[data-message-id]') ?? [])].findLast(
    (each) => each.getAttribute('data-message-id') === id,
  )
  const blocks = [...(row?.querySelectorAll('.tw-markdown') ?? [])]
  return blocks.map((block) => block.textContent).join('\n') || content
}
