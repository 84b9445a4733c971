import { type ReactElement, useState } from 'react'
import { type Attachment, IMAGE_TYPES } from '../../schema/files.js'
import { FileFace } from './file-face.js'
import { FilePreview } from './file-preview.js'
import { Thumbnail } from './thumbnail.js'

export function SentFiles({ attachments }: { attachments: readonly Attachment[] }): ReactElement {
  const [open, setOpen] = useState<Attachment>()
  return (
    <>
      {attachments.map((attachment) => {
        const { fileId, filename, mediaType, size } = attachment
        const isImage = IMAGE_TYPES.includes(mediaType)
        return (
          <button
            key={fileId}
            type="button"
            className={isImage ? 'tw-picture' : 'tw-chip'}
            title={filename}
            aria-label={isImage ? filename : undefined}
            aria-haspopup="dialog"
            onClick={() => setOpen(attachment)}
          >
            {isImage ? <Thumbnail image={attachment} /> : <FileFace filename={filename} size={size} />}
          </button>
        )
      })}
      {open && <FilePreview attachment={open} onClose={() => setOpen(undefined)} />}
    </>
  )
}
