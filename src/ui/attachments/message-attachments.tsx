import type { ReactElement } from 'react'
import { attachmentsOf } from '../../schema/files.js'
import type { MessagePart } from '../../schema/parts.js'
import { onDemand } from '../on-demand.js'

const SentFiles = onDemand(async () => (await import('./sent-files.js')).SentFiles)

export interface MessageAttachmentsProps {
  /** A message's parts. Those that are not attached files are passed over. */
  parts: readonly MessagePart[]
}

/** A question's files. Each opens a preview, from which it can be downloaded. */
export function MessageAttachments({ parts }: MessageAttachmentsProps): ReactElement | null {
  const attachments = attachmentsOf(parts)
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
