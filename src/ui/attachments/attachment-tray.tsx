import type { ReactElement } from 'react'
import { type Uploads, useUploads } from '../../react/index.js'
import { onDemand } from '../on-demand.js'

const UploadList = onDemand(async () => (await import('./upload-list.js')).UploadList)

/** The draft's files. They show even with attachments switched off, so that none is sent unseen. */
export function AttachmentTray({ uploads }: { uploads: Uploads }): ReactElement | null {
  return useUploads(uploads).length > 0 ? <UploadList uploads={uploads} /> : null
}
