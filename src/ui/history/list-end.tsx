import type { ReactElement } from 'react'
import type { UseChatsResult } from '../../react/index.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'

/** What follows the rows: why there are none, or the way to more. */
export function ListEnd({ list }: { list: UseChatsResult }): ReactElement {
  const { labels, locale } = useSettings()
  const searching = list.query.trim() !== ''
  const count = searching ? list.hits.length : list.chats.length
  const nothing = count === 0 && !list.hasMore && (searching ? labels.noMatches : labels.noChats)
  const failure = searching ? labels.searchFailed : labels.historyFailed
  const text = { error: failure, loading: labels.loading, ready: nothing }[list.status]
  return (
    <div className="tw-chats-end" data-loading={list.status === 'loading' ? '' : undefined}>
      <div aria-live="polite">
        {text && <p className="tw-chats-status">{text}</p>}
        {!text && searching && (
          <p className="tw-visually-hidden">{fillLabel(labels.matchCount, { count: count.toLocaleString(locale) })}</p>
        )}
      </div>
      {list.status === 'error' && (
        <button type="button" className="tw-button" onClick={list.refresh}>
          {labels.reloadHistory}
        </button>
      )}
      {!text && list.hasMore && (
        <button type="button" className="tw-button" aria-disabled={list.loadingMore} onClick={list.loadMore}>
          {list.loadingMore ? labels.loading : labels.moreChats}
        </button>
      )}
    </div>
  )
}
