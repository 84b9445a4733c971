import type { ChatError } from '../../schema/errors.js'
import type { Attachment } from '../../schema/files.js'
import { newId } from '../../schema/ids.js'
import type { Live } from '../live.js'
import { type Api, toChatError } from '../requests/api.js'
import type { DraftStorage } from '../session/draft.js'
import { forgetFile } from './files.js'

/** One of a draft's files. */
export interface Upload {
  id: string
  filename: string
  size: number
  status: 'uploading' | 'ready' | 'failed'
  /** The share that the server has stored, from 0 to 1. */
  progress: number
  /** What was added, unless that was before a reload or a failed send. */
  file?: File
  /** Present when it is `ready`. */
  attachment?: Attachment
  error?: ChatError
}

/** A draft's files. Like its text, they tell listeners at once, and those that are ready outlive a reload. */
export interface Uploads extends Live<readonly Upload[]> {
  /** Starts to upload them. One that is refused stays in the list as `failed`. */
  add(files: Iterable<File>): void
  /** Cancels the upload, or deletes the file. */
  remove(id: string): void
  /** Goes on with a failed upload from where it stopped. */
  retry(id: string): void
  /** Corrects the encoding of a text file. Rejects with a `ChatError`. */
  setEncoding(id: string, encoding: string): Promise<void>
  /** Takes the ready files out of the draft, for `send`. */
  take(): Attachment[]
}

/** What lasts from one try of an upload to the next. */
export interface Transfer {
  cancel: AbortController
  fileId?: string
  pieces: number
}

export class DraftUploads implements Uploads {
  readonly initial: readonly Upload[] = []
  private list = this.initial
  private readonly transfers = new Map<string, Transfer>()
  private readonly listeners = new Set<() => void>()

  /** The chat that has no id yet is kept under `''`. */
  constructor(
    private readonly api: Api,
    private readonly storage: DraftStorage,
    private chatId: string,
  ) {}

  readonly getSnapshot = (): readonly Upload[] => this.list

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  readonly add = (files: Iterable<File>): void => {
    for (const file of files) {
      const id = newId()
      this.set([...this.list, { id, file, filename: file.name, size: file.size, status: 'failed', progress: 0 }])
      this.transfers.set(id, { cancel: new AbortController(), pieces: 0 })
      this.retry(id)
    }
  }

  readonly retry = (id: string): void => {
    const { file, status } = this.find(id) ?? {}
    const transfer = this.transfers.get(id)
    if (!file || !transfer || status !== 'failed') return
    const others = this.list.filter((upload) => upload.status !== 'failed')
    this.patch(id, { status: 'uploading', error: undefined })
    import('./transfer.js')
      .then(({ uploadFile }) =>
        uploadFile(this.api, file, others, transfer, (progress) => this.patch(id, { progress })),
      )
      .then(
        (attachment) => this.patch(id, { ...readyUpload(attachment), id }),
        (error: unknown) => this.patch(id, { status: 'failed', error: toChatError(error) }),
      )
      .finally(() => this.find(id)?.attachment && this.transfers.delete(id))
  }

  readonly remove = (id: string): void => {
    const transfer = this.transfers.get(id)
    transfer?.cancel.abort()
    this.transfers.delete(id)
    forgetFile(this.api, this.find(id)?.attachment?.fileId ?? transfer?.fileId)
    this.set(this.list.filter((upload) => upload.id !== id))
  }

  readonly setEncoding = async (id: string, encoding: string): Promise<void> => {
    const url = this.find(id)?.attachment?.url
    if (url)
      this.patch(id, await this.api.json<{ attachment: Attachment }>(url, { method: 'PATCH', body: { encoding } }))
  }

  readonly take = (): Attachment[] => {
    const { ready } = this
    this.takeBack(ready)
    return ready
  }

  /** Takes the stored files, unless some have been added. With `force`, drops those first. */
  load(force = false): void {
    if (!force && this.list.length > 0) return
    for (const { cancel } of this.transfers.values()) cancel.abort()
    this.transfers.clear()
    this.show(parseStored(this.storage.read(this.key)))
  }

  moveTo(chatId: string): void {
    if (this.storage.read(this.key) === this.stored) this.storage.write(this.key, '')
    this.chatId = chatId
    this.set(this.list)
  }

  /** Puts the files of messages that were not sent back, ahead of those added since. */
  giveBack(attachments: readonly Attachment[] = []): void {
    if (attachments.length > 0) this.set([...attachments.map(readyUpload), ...this.without(attachments)])
  }

  /** Undoes `giveBack` for a message that goes out after all. */
  takeBack(attachments: readonly Attachment[] = []): void {
    if (attachments.length > 0) this.set(this.without(attachments))
  }

  private get key(): string {
    return `files ${this.chatId}`
  }

  private get ready(): Attachment[] {
    return this.list.flatMap(({ attachment }) => attachment ?? [])
  }

  private get stored(): string {
    return this.ready.length > 0 ? JSON.stringify(this.ready) : ''
  }

  private find(id: string): Upload | undefined {
    return this.list.find((upload) => upload.id === id)
  }

  private without(attachments: readonly Attachment[]): Upload[] {
    return this.list.filter(({ attachment }) => !attachments.some(({ fileId }) => fileId === attachment?.fileId))
  }

  private patch(id: string, changes: Partial<Upload>): void {
    if (this.find(id)) this.set(this.list.map((upload) => (upload.id === id ? { ...upload, ...changes } : upload)))
  }

  private set(list: readonly Upload[]): void {
    this.show(list)
    this.storage.write(this.key, this.stored)
  }

  private show(list: readonly Upload[]): void {
    this.list = list.length > 0 ? list : this.initial
    for (const listener of [...this.listeners]) listener()
  }
}

function readyUpload(attachment: Attachment): Upload {
  const { fileId: id, filename, size } = attachment
  return { id, filename, size, status: 'ready', progress: 1, attachment }
}

function parseStored(stored: string): Upload[] {
  try {
    return (JSON.parse(stored) as Attachment[]).map(readyUpload)
  } catch {
    return []
  }
}
