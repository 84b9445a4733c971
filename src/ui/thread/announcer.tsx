import { type ReactElement, type RefObject, useEffect, useRef, useState } from 'react'
import type { ChatMessage, Draft, UseChatResult } from '../../react/index.js'
import { useLatest } from '../../react/use-latest.js'
import { awaitsApproval } from '../../schema/parts.js'
import { type ChatLabels, fillLabel } from '../labels/index.js'
import { blocksOf } from '../message/message-blocks.js'
import { useSettings } from '../settings.js'
import { findRow } from './find-row.js'

/** Long enough for a screen reader to take the text; after that it would only be met a second time when browsing. */
const LINGER_MS = 3000

interface AnnouncerProps {
  chat: UseChatResult
  list: RefObject<HTMLElement | null>
  /** What an action has done. Each new object is spoken. */
  notice?: { text: string }
}

/** Tells a screen reader when a turn starts and how it ends. Errors are left to their own alert. */
export function Announcer({ chat, list, notice }: AnnouncerProps): ReactElement {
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
      const text = answer?.status === 'complete' ? endOf(answer, list.current, labels) : labels.announceStop
      news.push({ key: `end ${earlierId}`, text })
    }
    if (questionId) news.push({ key: `start ${questionId}`, text: labels.announceStart })
    setLines(news)
  }, [draft, questionId, latest, list])

  const notices = useRef(0)
  useEffect(() => {
    if (notice) setLines([{ key: `notice ${notices.current++}`, text: notice.text }])
  }, [notice])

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

function endOf(answer: ChatMessage, list: HTMLElement | null, labels: ChatLabels): string {
  const text = spokenText(answer, list)
  const said = fillLabel(labels.announceAnswer, { text })
  if (!awaitsApproval(answer.parts)) return said
  const tools = blocksOf(answer.parts).flatMap((block) =>
    block.type === 'tool' && block.approval?.data.state === 'pending' ? block.part.toolInvocation.toolName : [],
  )
  const asks = fillLabel(labels.announceApproval, { tool: [...new Set(tools)].join(', ') })
  return text ? `${said} ${asks}` : asks
}

/** The rendered text where there is one, so that Markdown's marks are not read out. */
function spokenText({ id, content }: ChatMessage, list: HTMLElement | null): string {
  const blocks = [...(findRow(list, id)?.querySelectorAll('.tw-markdown:not(.tw-reasoning *)') ?? [])]
  return blocks.map(readableText).join('\n') || content
}

/** A formula is in the page three times: as MathML, as its source and as glyphs. */
function readableText(block: Element): string | null {
  // In a document of its own, a copied image makes no request.
  const copy = document.implementation.createHTMLDocument().importNode(block, true)
  for (const each of copy.querySelectorAll('[aria-hidden=true], annotation, [data-tw-chrome]')) each.remove()
  return copy.textContent
}
