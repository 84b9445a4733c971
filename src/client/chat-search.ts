import type { ChatError } from '../schema/errors.js'
import type { SearchHit, SearchPage } from '../schema/search.js'
import { type Live, LiveValue } from './live.js'
import { type Api, toChatError } from './requests/api.js'

export interface SearchState {
  /** What is searched for, trimmed. */
  text: string
  /** Titles first, then messages. While a new text is loading, those of the text before. */
  hits: SearchHit[]
  status: 'loading' | 'ready' | 'error'
  error?: ChatError
  hasMore: boolean
  loadingMore: boolean
}

/** A search in the user's titles and messages, which is run again when their chats change. */
export interface ChatSearch extends Live<SearchState> {
  /** Call it with every keystroke: the request waits for a pause. A blank text finds nothing. */
  setText(text: string): void
  loadMore(): Promise<void>
  /** Searches again. It never rejects: a failure shows in the state. */
  refresh(): Promise<void>
}

const PAUSE_MS = 150
const NOTHING: SearchState = { text: '', hits: [], status: 'ready', hasMore: false, loadingMore: false }

export class LiveSearch extends LiveValue<SearchState> implements ChatSearch {
  private state = NOTHING
  private text = ''
  /** What was read for this text; `wanted` pages are, once no read is under way. */
  private pages: SearchPage[] = []
  private wanted = 1
  private reading?: AbortController
  private timer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly api: Api,
    private readonly onChatsChange: (listener: () => void) => () => void,
  ) {
    super(NOTHING)
  }

  protected compute(): SearchState {
    return this.state
  }

  protected start(): () => void {
    const stops = [this.onChatsChange(this.refreshSoon), this.api.onUser((changed) => changed && this.restart([]))]
    this.refreshSoon()
    return () => {
      this.cancel()
      for (const stop of stops) stop()
    }
  }

  readonly setText = (text: string): void => {
    if (text.trim() === this.text) return
    this.text = text.trim()
    this.restart(this.state.hits)
  }

  readonly refresh = (): Promise<void> => this.read([])

  readonly loadMore = async (): Promise<void> => {
    if (!this.state.hasMore || this.state.loadingMore) return
    this.wanted = this.pages.length + 1
    this.set({ ...this.state, loadingMore: true })
    await this.read(this.reading || this.timer ? [] : this.pages)
  }

  private restart(hits: SearchHit[]): void {
    this.cancel()
    this.pages = []
    this.wanted = 1
    this.set(this.text ? { ...NOTHING, hits, status: 'loading' } : NOTHING)
    this.refreshSoon()
  }

  private readonly refreshSoon = (): void => {
    if (this.text) this.timer ??= setTimeout(this.refresh, PAUSE_MS)
  }

  private async read(known: SearchPage[]): Promise<void> {
    this.cancel()
    if (!this.text) return
    this.reading = new AbortController()
    const { signal } = this.reading
    const pages = [...known]
    try {
      do {
        const cursor = pages.at(-1)?.nextCursor
        const query = new URLSearchParams({ q: this.text, ...(cursor && { cursor }) })
        pages.push(await this.api.json<SearchPage>(`/api/ai/search?${query}`, { signal }))
      } while (pages.length < this.wanted && pages.at(-1)?.nextCursor)
      if (signal.aborted) return
      this.pages = pages
      this.set({ ...NOTHING, hits: pages.flatMap(({ hits }) => hits), hasMore: !!pages.at(-1)?.nextCursor })
    } catch (error) {
      if (signal.aborted) return
      this.set({ ...NOTHING, hits: this.pages.flatMap(({ hits }) => hits), status: 'error', error: toChatError(error) })
    }
    this.reading = undefined
  }

  private cancel(): void {
    clearTimeout(this.timer)
    this.reading?.abort()
    this.timer = this.reading = undefined
  }

  private set(state: SearchState): void {
    this.state = { ...state, text: this.text }
    this.changed()
  }
}
