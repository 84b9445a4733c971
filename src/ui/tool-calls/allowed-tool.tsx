import { type MouseEvent, type ReactElement, useState } from 'react'
import { useMutations, useQuery } from '../../react/index.js'
import { ALLOWED_TOOLS } from '../../schema/chat.js'
import type { ChatError } from '../../schema/errors.js'
import { describeError } from '../labels/index.js'
import { useSettings } from '../settings.js'

/** Says that a tool is always allowed, if it is, and offers to take that back. */
export function AllowedTool({ toolName }: { toolName: string }): ReactElement | null {
  const { labels } = useSettings()
  const [grant] = useQuery(ALLOWED_TOOLS, { where: { toolName } }).records
  const { remove } = useMutations(ALLOWED_TOOLS)
  const [error, setError] = useState<ChatError>()
  if (!grant) return null

  const askAgain = ({ currentTarget }: MouseEvent): void => {
    currentTarget.closest('details')?.querySelector('summary')?.focus()
    setError(undefined)
    remove(grant.recordId).catch(setError)
  }

  return (
    <p className="tw-tool-allowed">
      {error ? <bdi role="alert">{describeError(error, labels)}</bdi> : <bdi>{labels.alwaysAllowed}</bdi>}
      <button type="button" className="tw-button" onClick={askAgain}>
        {labels.askAgain}
      </button>
    </p>
  )
}
