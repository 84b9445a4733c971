import { createTokenSource, type GetAuthToken, type TokenSource, urlOf } from './auth-token.js'

export interface ConnectionOptions {
  /** What comes before `/api/…`. The page's own origin by default. */
  baseUrl?: string
  /** Asked before every request. By default, `POST /api/auth/token` under `baseUrl`. */
  getAuthToken?: GetAuthToken
  fetch?: typeof fetch
}

export interface CallOptions {
  method?: string
  /** Sent as JSON. */
  body?: unknown
  /** Sent as they are, in place of `body`. */
  bytes?: Uint8Array<ArrayBuffer>
  headers?: Record<string, string>
  signal?: AbortSignal
}

export interface Connection {
  /** Sends a request as the signed-in user. */
  call(path: string, options?: CallOptions): Promise<Response>
  /** Drops the default source's token. An app's own source is left to the app. */
  forgetToken(): void
}

/** By default a connection keeps its own token, so that a new one never starts as the user of an old one. */
export function connect(
  { baseUrl = '', getAuthToken, fetch: send }: ConnectionOptions,
  tokens: TokenSource = createTokenSource(baseUrl, send),
): Connection {
  const getToken = getAuthToken ?? tokens.get

  function attempt(path: string, options: CallOptions, token: string | null | undefined): Promise<Response> {
    const { body, bytes, headers, ...rest } = options
    return (send ?? fetch)(urlOf(baseUrl, path), {
      ...rest,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: bytes ?? JSON.stringify(body),
    })
  }

  return {
    async call(path, options = {}) {
      const token = await getToken()
      const response = await attempt(path, options, token)
      if (response.status !== 401 || !token) return response
      // The token may have expired on the way, or the server's secret changed. A refused request did nothing, so it is
      // safe to repeat.
      tokens.forget()
      const fresh = await getToken()
      if (!fresh || fresh === token) return response
      void response.body?.cancel().catch(() => {})
      return attempt(path, options, fresh)
    },
    forgetToken: tokens.forget,
  }
}
