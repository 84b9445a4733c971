import { refusal } from '../../schema/errors.js'
import type { AttachmentLimits } from '../../schema/files.js'
import type { Store } from '../../store/store.js'

/** What files need of the server's settings. */
export interface FileSettings {
  store: Store
  attachments: AttachmentLimits | false
}

export const DEFAULT_ATTACHMENT_LIMITS: AttachmentLimits = {
  fileBytes: 10 * 2 ** 20,
  textBytes: 512 * 2 ** 10,
  messageFiles: 10,
  // As base64 this fits the 20 MB that the gateway, and Gemini, take in one request.
  messageBytes: 12 * 2 ** 20,
  userBytes: 2 ** 30,
  unsentMs: 7 * 24 * 3_600_000,
}

/** The limits. Throws where attachments are switched off. */
export function requireAttachments(attachments: FileSettings['attachments']): AttachmentLimits {
  if (!attachments) throw refusal('forbidden', 'This server takes no attachments.')
  return attachments
}
