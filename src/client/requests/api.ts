import { USER_ID_HEADER } from '../../schema/api.js'
import { ChatError, messageOf } from '../../schema/errors.js'
import { forgetAuthToken } from '../../wire/auth-token.js'
import { type CallOptions, type Connection, type ConnectionOptions, connect } from '../../wire/connection.js'
import { responseError } from '../../wire/response-error.js'
import { Reachability } from './reachability.js'
import { guardAgainstStall } from './stall-guard.js'

export function toChatError(error: unknown): ChatError {
  if (error instanceof ChatError) return error
  return new ChatError(`Could not reach the server (${messageOf(error)}).`, 'network')
}

export function userChanged(): ChatError {
  return new ChatError('The signed-in user changed.', 'user_changed')
}

/** The client's requests, and who the server says is making them. */
export class Api {
  /** Undefined until the server has answered; `''` if its answers don't name the user. */
  user: string | undefined
  readonly reachability = new Reachability(() => this.json('/api/ai/models'))
  private readonly connection: Connection
  private readonly userListeners = new Set<(changed: boolean) => void>()
  private requests = 0
  /** Answers to requests before this one say nothing of who is signed in now. */
  private userSince = 0

  constructor(options: ConnectionOptions) {
    this.connection = connect(options)
  }

  /** Tells when the user becomes known (`changed` is false), and when all that was loaded is another user's. */
  onUser(listener: (changed: boolean) => void): () => void {
    this.userListeners.add(listener)
    return () => this.userListeners.delete(listener)
  }

  forgetUser(): void {
    this.connection.forgetToken()
    forgetAuthToken()
    this.setUser(undefined, ++this.requests, true)
  }

  async request(path: string, options: CallOptions = {}): Promise<Response> {
    const number = ++this.requests
    const call = (signal: AbortSignal): Promise<Response> => this.connection.call(path, { ...options, signal })
    const response = await guardAgainstStall(call, options.signal).catch((error: unknown) => {
      if (!options.signal?.aborted) this.reachability.set(false)
      throw error
    })
    // These are what a proxy answers for a server that is gone.
    this.reachability.set(response.status !== 502 && response.status !== 504)
    const user = response.headers.get(USER_ID_HEADER) ?? (response.ok ? (this.user ?? '') : this.user)
    if (user === this.user) return response
    if (number > this.userSince) {
      this.setUser(user, number, this.user !== undefined)
      return response
    }
    void response.body?.cancel().catch(() => {})
    throw userChanged()
  }

  /** Throws nothing but `ChatError`. */
  async json<T>(path: string, options?: CallOptions): Promise<T> {
    try {
      const response = await this.request(path, options)
      if (response.ok && response.headers.get('content-type')?.includes('json')) return (await response.json()) as T
      throw await responseError(response, 'JSON')
    } catch (error) {
      throw toChatError(error)
    }
  }

  private setUser(user: string | undefined, since: number, changed: boolean): void {
    this.user = user
    this.userSince = since
    for (const listener of [...this.userListeners]) listener(changed)
  }
}
