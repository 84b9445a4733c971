import { type Attachment, type AttachmentLimits, FILES_PATH } from '../../schema/files.js'
import { responseError } from '../../wire/response-error.js'
import { type Api, toChatError } from '../requests/api.js'

/** The server's files. Both methods reject with a `ChatError`. */
export interface Files {
  /** What the server takes; null if it takes no attachments. */
  limits(): Promise<AttachmentLimits | null>
  /** The bytes of an attachment. */
  read(attachment: Attachment, signal?: AbortSignal): Promise<Blob>
}

const knownLimits = new WeakMap<Api, Promise<AttachmentLimits | null>>()

export function createFiles(api: Api): Files {
  return {
    limits: () => loadLimits(api),
    async read({ fileId }, signal) {
      try {
        const response = await api.request(pathOf(fileId), { signal })
        if (response.ok) return await response.blob()
        throw await responseError(response, 'a file')
      } catch (error) {
        throw toChatError(error)
      }
    },
  }
}

/** Asks once, unless that fails. */
export function loadLimits(api: Api): Promise<AttachmentLimits | null> {
  const limits =
    knownLimits.get(api) ?? api.json<{ limits: AttachmentLimits | null }>(FILES_PATH).then((answer) => answer.limits)
  knownLimits.set(api, limits)
  limits.catch(() => knownLimits.delete(api))
  return limits
}

/** Deletes an unsent file. If that fails, the server sweeps it later. */
export function forgetFile(api: Api, fileId: string | undefined): void {
  if (fileId) api.json(pathOf(fileId), { method: 'DELETE' }).catch(() => {})
}

export function pathOf(fileId: string): string {
  return `${FILES_PATH}/${encodeURIComponent(fileId)}`
}
