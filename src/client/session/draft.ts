import type { Live } from '../live.js'
import type { Api } from '../requests/api.js'

/** A chat's unsent text. Unlike other live values it tells listeners at once, as a text field needs. */
export interface Draft extends Live<string> {
  set(text: string): void
}

/** Drafts by user and chat, in `localStorage`, or in memory where that is blocked or the user is not yet known. */
export class DraftStorage {
  private readonly unsaved = new Map<string, string>()

  constructor(
    private readonly api: Api,
    private readonly scope: string,
  ) {
    api.onUser((changed) => {
      const early = changed ? [] : [...this.unsaved]
      this.unsaved.clear()
      for (const [chatId, text] of early) this.write(chatId, text)
    })
  }

  read(chatId: string): string {
    return this.unsaved.get(chatId) ?? this.inStorage(chatId, (key) => localStorage.getItem(key)) ?? ''
  }

  write(chatId: string, text: string): void {
    const saved = this.inStorage(chatId, (key) => {
      if (text) localStorage.setItem(key, text)
      else localStorage.removeItem(key)
      return true
    })
    if (saved || !text) this.unsaved.delete(chatId)
    else this.unsaved.set(chatId, text)
  }

  private inStorage<T>(chatId: string, use: (key: string) => T): T | undefined {
    try {
      return this.api.user === undefined ? undefined : use(`turnwire draft ${this.scope} ${this.api.user} ${chatId}`)
    } catch {
      return undefined
    }
  }
}

export class ChatDraft implements Draft {
  readonly initial = ''
  private text = ''
  private readonly listeners = new Set<() => void>()

  /** The chat that has no id yet is kept under `''`. */
  constructor(
    private readonly storage: DraftStorage,
    private chatId: string,
  ) {}

  readonly getSnapshot = (): string => this.text

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  readonly set = (text: string): void => {
    this.storage.write(this.chatId, text)
    this.show(text)
  }

  /** Takes the stored draft, unless something has been typed or `force` is set. */
  load(force = false): void {
    if (force || this.text === '') this.show(this.storage.read(this.chatId))
  }

  moveTo(chatId: string): void {
    if (this.storage.read(this.chatId) === this.text) this.storage.write(this.chatId, '')
    this.chatId = chatId
    this.storage.write(chatId, this.text)
  }

  /** Puts messages that were not sent back, ahead of what has been typed since. */
  giveBack(texts: string[]): void {
    if (texts.length > 0) this.set([...texts, this.text].filter(Boolean).join('\n\n'))
  }

  /** Undoes `giveBack` for a message that goes out after all, unless it has been edited. */
  takeBack(text: string): void {
    const padded = `\n\n${this.text}\n\n`
    const at = padded.indexOf(`\n\n${text}\n\n`)
    if (at >= 0) this.set((padded.slice(0, at) + padded.slice(at + text.length + 2)).slice(2, -2))
  }

  private show(text: string): void {
    if (text === this.text) return
    this.text = text
    for (const listener of [...this.listeners]) listener()
  }
}
