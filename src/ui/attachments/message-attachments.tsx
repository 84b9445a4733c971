import type { ReactElement } from 'react'
import type { Attachment } from '../../schema/files.js'
import { onDemand } from '../on-demand.js'

const SentFiles = onDemand(async () => (await import('./sent-files.js')).SentFiles)

export interface MessageAttachmentsProps {
  attachments: readonly Attachment[]
}

/** A question's files. Each opens a preview, from which it can be downloaded. */
export function MessageAttachments({ attachments }: MessageAttachmentsProps): ReactElement | null {
  if (attachments.length === 0) return null
  // Boxes of the same size hold the place, so that the thread does not move when the code arrives.
  const boxes = attachments.map(({ fileId, mediaType }) => (
    <span key={fileId} className={mediaType.startsWith('image/') ? 'tw-picture' : 'tw-chip'} />
  ))
  return (
    <div className="tw-attachments">
      <SentFiles attachments={attachments} fallback={boxes} />
    </div>
  )
}
