import type { ModelInfo, ModelList } from '../schema/api.js'
import type { ChatError } from '../schema/errors.js'
import { LiveValue } from './live.js'
import { type Api, toChatError } from './requests/api.js'
import { backoffMs, isPassing, pause } from './requests/backoff.js'

export interface ModelsState {
  models: ModelInfo[]
  defaultModel?: string
  status: 'loading' | 'ready' | 'error'
  error?: ChatError
}

const LOADING: ModelsState = { models: [], status: 'loading' }

/** The server's models, read whenever somebody starts to listen, and again for a new user. */
export class LiveModels extends LiveValue<ModelsState> {
  private state = LOADING
  private loading?: AbortController

  constructor(private readonly api: Api) {
    super(LOADING)
    api.onUser((changed) => {
      if (this.active && (changed || this.state.status === 'error')) void this.load()
    })
  }

  protected compute(): ModelsState {
    return this.state
  }

  protected start(): () => void {
    void this.load()
    return () => this.loading?.abort()
  }

  private async load(): Promise<void> {
    this.loading?.abort()
    this.loading = new AbortController()
    const { signal } = this.loading
    for (let failures = 0; !signal.aborted; failures++) {
      const state = await this.api.json<ModelList>('/api/ai/models').then(
        (list): ModelsState => ({ ...list, status: 'ready' }),
        (error): ModelsState => ({ ...this.state, status: 'error', error: toChatError(error) }),
      )
      if (signal.aborted) return
      this.state = state
      this.changed()
      if (!state.error || !isPassing(state.error)) return
      await pause(backoffMs(failures), signal)
    }
  }
}
