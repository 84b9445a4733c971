import type { ReactElement } from 'react'
import type { SearchHit } from '../../react/index.js'
import { useSettings } from '../settings.js'
import { Snippet } from './snippet.js'

interface HitRowProps {
  hit: SearchHit
  isTabStop: boolean
  onOpen: () => void
}

/** A message that a search found, under the title of its chat. */
export function HitRow({ hit: { chat, snippet }, isTabStop, onOpen }: HitRowProps): ReactElement {
  const { labels } = useSettings()
  return (
    <button type="button" className="tw-hit" tabIndex={isTabStop ? 0 : -1} onClick={onOpen}>
      <span className="tw-chat-title" dir="auto">
        {chat.title || labels.untitled}
      </span>{' '}
      <span className="tw-hit-snippet">
        <bdi>
          <Snippet pieces={snippet} />
        </bdi>
      </span>
    </button>
  )
}
