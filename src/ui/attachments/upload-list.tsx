import { type ReactElement, useEffect, useRef, useState } from 'react'
import { type Upload, type Uploads, useUploads } from '../../react/index.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { FilePreview } from './file-preview.js'
import { UploadChip } from './upload-chip.js'

export function UploadList({ uploads }: { uploads: Uploads }): ReactElement {
  const { labels } = useSettings()
  const files = useUploads(uploads)
  const list = useRef<HTMLUListElement>(null)
  const [openId, setOpenId] = useState<string>()
  const open = files.find(({ id }) => id === openId)

  // The list scrolls when it is long. What was added last, or what keeps the message from being sent, must show.
  const { id: notable, status } = files.find(({ error }) => error) ?? files.at(-1) ?? {}
  useEffect(() => {
    const chip = list.current?.querySelector<HTMLElement>(`[data-upload-id="${notable}"]`)
    if (chip && status) list.current?.scrollTo?.({ top: chip.offsetTop - 8 })
  }, [notable, status])

  /** A chip takes the focus with it, so that goes to a neighbour first, or to the text field. */
  function remove({ id }: Upload, at: number): void {
    const buttons = list.current?.querySelectorAll<HTMLElement>('[data-remove]')
    const field = list.current?.closest('.tw-composer')?.querySelector('textarea')
    const next = buttons?.[at + 1] ?? buttons?.[at - 1] ?? field
    next?.focus()
    uploads.remove(id)
  }

  return (
    <>
      <ul ref={list} className="tw-uploads" aria-label={labels.attachments}>
        {files.map((upload, at) => (
          <UploadChip
            key={upload.id}
            upload={upload}
            onOpen={() => setOpenId(upload.id)}
            onRetry={() => uploads.retry(upload.id)}
            onRemove={() => remove(upload, at)}
          />
        ))}
      </ul>
      <div className="tw-visually-hidden" aria-live="polite">
        {files.map(({ id, file, filename: name, attachment }) => (
          <div key={id}>{file && attachment && fillLabel(labels.attached, { name })}</div>
        ))}
      </div>
      {open?.attachment && (
        <FilePreview
          attachment={open.attachment}
          onEncoding={(encoding) => uploads.setEncoding(open.id, encoding)}
          onClose={() => setOpenId(undefined)}
        />
      )}
    </>
  )
}
