import { type ReactElement, useState } from 'react'
import type { UseChatResult } from '../../react/index.js'
import { useSettings } from '../settings.js'

export interface CompactActionProps {
  compacting: boolean
  canCompact: boolean
  onCompact: UseChatResult['compact']
}

const OUTCOMES = { compacted: 'compactDone', unchanged: 'compactUnchanged', failed: 'compactFailed' } as const

/** "Compact now", under a line that says what it does, and then how it went. */
export function CompactAction({ compacting, canCompact, onCompact }: CompactActionProps): ReactElement {
  const { labels } = useSettings()
  const [outcome, setOutcome] = useState<keyof typeof OUTCOMES>()
  const isReady = canCompact && !compacting

  async function compact(): Promise<void> {
    if (!isReady) return
    setOutcome(undefined)
    setOutcome(await onCompact())
  }

  return (
    <div className="tw-meter-section">
      <p className="tw-meter-note" role="status" data-outcome={outcome}>
        <bdi>{labels[compacting ? 'compacting' : outcome ? OUTCOMES[outcome] : 'compactHint']}</bdi>
      </p>
      {/* Not `disabled`, which would drop the focus. */}
      <button type="button" className="tw-button" aria-disabled={!isReady} onClick={compact}>
        {labels.compactNow}
      </button>
    </div>
  )
}
