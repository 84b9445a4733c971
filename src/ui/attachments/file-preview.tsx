import { type ReactElement, useId, useState } from 'react'
import { useFileUrl } from '../../react/use-file-url.js'
import type { ChatError } from '../../schema/errors.js'
import { type Attachment, formatBytes, IMAGE_TYPES } from '../../schema/files.js'
import { Icon } from '../icon.js'
import { IconButton } from '../icon-button.js'
import { describeError } from '../labels/index.js'
import { Modal } from '../modal.js'
import { useSettings } from '../settings.js'
import { EncodingPicker } from './encoding-picker.js'
import { TextPreview } from './text-preview.js'

interface FilePreviewProps {
  attachment: Attachment
  /** For a file that is not yet sent. Rejects with a `ChatError`, which the dialog shows. */
  onEncoding?: (encoding: string) => Promise<void>
  onClose: () => void
}

/** An image, or a text file as the model reads it. A PDF is only offered for download. */
export function FilePreview({ attachment, onEncoding, onClose }: FilePreviewProps): ReactElement {
  const { labels, locale } = useSettings()
  const { filename, mediaType, size, encoding, guessed } = attachment
  const { url, blob, error: loadError } = useFileUrl(attachment)
  const [saveError, setSaveError] = useState<ChatError>()
  const error = loadError ?? saveError
  const titleId = useId()

  function correct(chosen: string): void {
    setSaveError(undefined)
    onEncoding?.(chosen).catch(setSaveError)
  }

  return (
    <Modal className="tw-preview" data-type={mediaType} aria-labelledby={titleId} onClose={onClose}>
      <div className="tw-preview-head">
        <h2 id={titleId} className="tw-preview-title">
          <bdi>{filename}</bdi>
        </h2>
        <IconButton icon="close" label={labels.closeFile} onClick={onClose} />
      </div>
      <div className="tw-preview-body">
        {blob && encoding ? (
          <TextPreview blob={blob} encoding={encoding} labelledBy={titleId} />
        ) : url && IMAGE_TYPES.includes(mediaType) ? (
          <img className="tw-preview-image" src={url} alt={filename} />
        ) : (
          <Icon name="file" />
        )}
      </div>
      {error && (
        <p className="tw-preview-problem" role="alert">
          {describeError(error, labels)}
        </p>
      )}
      <div className="tw-preview-foot">
        {onEncoding && encoding && guessed ? (
          <EncodingPicker value={encoding} onChange={correct} />
        ) : (
          <bdi className="tw-chip-detail">{[formatBytes(size, { locale }), encoding].filter(Boolean).join(' · ')}</bdi>
        )}
        <a className="tw-button" href={url} download={filename} aria-disabled={!url}>
          {labels.download}
        </a>
      </div>
    </Modal>
  )
}
