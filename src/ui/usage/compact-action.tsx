import { type ReactElement, useState } from 'react'
import type { UseChatResult } from '../../react/index.js'
import { useSettings } from '../settings.js'

export interface CompactActionProps {
  compacting: boolean
  canCompact: boolean
  onCompact: UseChatResult['compact']
}

const OUTCOMES = { compacted: 'compactDone', unchanged: 'compactUnchanged' } as const

/** "Compact now", under a line that says what it does, and then what it did. A failure is the chat's `error` to tell. */
export function CompactAction(props: CompactActionProps & { onFailed: () => void }): ReactElement {
  const { compacting, canCompact, onCompact, onFailed } = props
  const { labels } = useSettings()
  const [outcome, setOutcome] = useState<keyof typeof OUTCOMES>()
  const isReady = canCompact && !compacting

  async function compact(): Promise<void> {
    if (!isReady) return
    setOutcome(undefined)
    const result = await onCompact()
    if (result === 'failed') onFailed()
    else setOutcome(result)
  }

  return (
    <div className="tw-meter-section">
      <p className="tw-meter-note" role="status">
        <bdi>{labels[compacting ? 'compacting' : outcome ? OUTCOMES[outcome] : 'compactHint']}</bdi>
      </p>
      {/* Not `disabled`, which would drop the focus. */}
      <button type="button" className="tw-button" aria-disabled={!isReady} onClick={compact}>
        {labels.compactNow}
      </button>
    </div>
  )
}
