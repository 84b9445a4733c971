/** The strings of attachments. */
export interface AttachmentLabels {
  attach: string
  /** Names the list of a draft's files. */
  attachments: string
  dropFiles: string
  /** These four take `{name}`. */
  uploading: string
  attached: string
  removeFile: string
  retryUpload: string
  download: string
  closeFile: string
  encoding: string
  encodingGuessed: string
}

export const ATTACHMENT_LABELS: AttachmentLabels = {
  attach: 'Attach files',
  attachments: 'Attachments',
  dropFiles: 'Drop images, PDFs or text files',
  uploading: 'Uploading {name}',
  attached: 'Attached {name}',
  removeFile: 'Remove {name}',
  retryUpload: 'Upload {name} again',
  download: 'Download',
  closeFile: 'Close',
  encoding: 'Encoding',
  encodingGuessed: 'If the text looks wrong, pick another encoding.',
}
