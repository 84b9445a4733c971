import type { MouseEvent, ReactElement } from 'react'
import type { Upload } from '../../react/index.js'
import { IMAGE_TYPES } from '../../schema/files.js'
import { IconButton } from '../icon-button.js'
import { describeError, fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { FileFace } from './file-face.js'

interface UploadChipProps {
  upload: Upload
  onOpen: () => void
  onRetry: () => void
  onRemove: () => void
}

/** Another try would end the same way. */
const FINAL_ERRORS = ['file_too_large', 'unsupported_file', 'file_unreadable', 'forbidden']

export function UploadChip({ upload, onOpen, onRetry, onRemove }: UploadChipProps): ReactElement {
  const { labels, locale } = useSettings()
  const { id, filename, size, status, progress, file, attachment, error } = upload
  const named = (label: string): string => fillLabel(label, { name: filename })
  const isImage = !error && IMAGE_TYPES.includes(attachment?.mediaType ?? file?.type ?? '')
  const guess = attachment?.guessed ? attachment.encoding : undefined

  function retry({ currentTarget }: MouseEvent): void {
    currentTarget.parentElement?.querySelector<HTMLElement>('[data-remove]')?.focus()
    onRetry()
  }

  return (
    <li className="tw-upload" data-upload-id={id} data-status={status}>
      <button
        type="button"
        className="tw-upload-face"
        title={filename}
        aria-haspopup="dialog"
        disabled={!attachment}
        onClick={onOpen}
      >
        <FileFace filename={filename} size={size} image={isImage ? (file ?? attachment) : undefined}>
          {status === 'uploading' ? (
            <bdi>{progress.toLocaleString(locale, { style: 'percent' })}</bdi>
          ) : (
            guess && <bdi className="tw-chip-guess">{guess}</bdi>
          )}
        </FileFace>
      </button>
      {error && !FINAL_ERRORS.includes(error.code) && (
        <IconButton icon="refresh" label={named(labels.retryUpload)} onClick={retry} />
      )}
      <IconButton icon="close" label={named(labels.removeFile)} data-remove="" onClick={onRemove} />
      {status === 'uploading' && (
        <progress className="tw-upload-progress" aria-label={named(labels.uploading)} value={progress} />
      )}
      {error && (
        <p className="tw-upload-problem" role="alert" dir="auto">
          <span className="tw-visually-hidden">{filename}: </span>
          {describeError(error, labels)}
        </p>
      )}
    </li>
  )
}
