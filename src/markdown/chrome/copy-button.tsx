import { type MouseEvent, type ReactElement, useEffect, useState } from 'react'
import { writeClipboard } from './write-clipboard.js'

const CONFIRMATION_MS = 2000
const COPY_ICON =
  'M7 5.5h5.5A1.5 1.5 0 0 1 14 7v5.5a1.5 1.5 0 0 1-1.5 1.5H7a1.5 1.5 0 0 1-1.5-1.5V7A1.5 1.5 0 0 1 7 5.5Zm-3.75 5A1.5 1.5 0 0 1 2 9V3.5A1.5 1.5 0 0 1 3.5 2H9a1.5 1.5 0 0 1 1.5 1.25'
const CHECK_ICON = 'm3 8.5 3.5 3.5L13 4.5'

interface CopyButtonProps {
  /** What to copy. A function is called on the click, so that the text need not be built on every render. */
  text: string | (() => string)
  /** The button's accessible name and tooltip. */
  label: string
  /** Replaces `label`, and is announced, after a copy that worked. */
  copiedLabel: string
  className?: string
}

/** An icon button that copies text, and has `data-copied` for a moment afterwards. */
export function CopyButton({ text, label, copiedLabel, className }: CopyButtonProps): ReactElement {
  const [copied, setCopied] = useState(false)

  useEffect(() => {
    if (!copied) return
    const timer = setTimeout(() => setCopied(false), CONFIRMATION_MS)
    return () => clearTimeout(timer)
  }, [copied])

  async function copy(event: MouseEvent<HTMLButtonElement>): Promise<void> {
    setCopied(await writeClipboard(typeof text === 'function' ? text() : text, event.currentTarget))
  }

  const name = copied ? copiedLabel : label
  return (
    <button
      type="button"
      className={className ? `tw-copy ${className}` : 'tw-copy'}
      aria-label={name}
      title={name}
      data-tw-chrome=""
      data-copied={copied ? '' : undefined}
      onClick={copy}
    >
      <svg viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
        <path d={copied ? CHECK_ICON : COPY_ICON} />
      </svg>
      <span className="tw-copy-status" aria-live="polite">
        {copied && copiedLabel}
      </span>
    </button>
  )
}
