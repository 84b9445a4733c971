import { type ReactElement, useId, useState } from 'react'
import type { ChatError } from '../../schema/errors.js'
import { describeError, fillLabel } from '../labels/index.js'
import { Modal } from '../modal.js'
import { useSettings } from '../settings.js'

interface DeleteDialogProps {
  title: string
  /** Rejects with a `ChatError`, which the dialog shows. */
  onConfirm: () => Promise<void>
  onClose: () => void
}

export function DeleteDialog({ title, onConfirm, onClose }: DeleteDialogProps): ReactElement {
  const { labels } = useSettings()
  const id = useId()
  const [busy, setBusy] = useState(false)
  const [error, setError] = useState<ChatError>()

  function confirm(): void {
    if (busy) return
    setBusy(true)
    setError(undefined)
    onConfirm()
      .catch(setError)
      .finally(() => setBusy(false))
  }

  return (
    <Modal
      className="tw-confirm"
      role="alertdialog"
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-warning`}
      onClose={onClose}
    >
      <h2 id={`${id}-title`} className="tw-confirm-title">
        {labels.deleteTitle}
      </h2>
      <p id={`${id}-warning`} className="tw-confirm-text">
        {fillLabel(labels.deleteWarning, { title })}
      </p>
      {error && (
        <p className="tw-confirm-problem" role="alert">
          {describeError(error, labels)}
        </p>
      )}
      <div className="tw-confirm-actions">
        <button type="button" className="tw-button" onClick={onClose}>
          {labels.cancel}
        </button>
        <button type="button" className="tw-button" data-variant="danger" aria-disabled={busy} onClick={confirm}>
          {labels.confirmDelete}
        </button>
      </div>
    </Modal>
  )
}
