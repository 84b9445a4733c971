import { getResponse } from 'msw'
import {
  createMockHandlers,
  createMockServer,
  type MockPace,
  type MockScript,
  type MockServerOptions,
  mockModel,
} from 'turnwire/mock'
import type { Store } from 'turnwire/server'

export const PACES = {
  instant: { chunkSize: 400, delayMs: 0 },
  fast: { chunkSize: 12, delayMs: 10 },
  natural: { chunkSize: 4, delayMs: 16 },
  slow: { chunkSize: 3, delayMs: 60 },
} satisfies Record<string, MockPace>

export type Pace = keyof typeof PACES

/** What a story needs of its server. */
export interface Scene {
  /** Without `replies`, the mock answers from the prompt. */
  script?: MockScript
  server?: MockServerOptions
  /** Stores what was there before the page opened. It may give props for the story, such as a `chatId`. */
  seed?: (store: Store) => Promise<object | undefined>
  /** Requests that get no answer, to keep a story in a waiting state. */
  hold?: (request: Request) => boolean
}

/** The real server in this page, behind the msw handlers. */
export interface Backend {
  store: Store
  fetch: typeof fetch
  /** Holds from the next model call. */
  setPace(pace: Pace): void
  /** Breaks the open connections and refuses new ones. */
  disconnect(): void
  close(): Promise<void>
}

/** The handlers are called with no service worker between, so each tab has its own server, on any host and path. */
export function startBackend({ script, server: options, hold }: Scene): Backend {
  const pace = { ...PACES.instant }
  const logger = { warn() {}, error() {} }
  const server = createMockServer({ model: mockModel({ ...script, pace }), logger, ...options })
  const handlers = createMockHandlers(server)
  const line = new AbortController()
  const disconnect = (): void => line.abort(new TypeError('Failed to fetch'))

  return {
    store: server.store,
    async fetch(input, init) {
      const request = new Request(input, init)
      const signal = AbortSignal.any([request.signal, line.signal])
      signal.throwIfAborted()
      if (hold?.(request)) await new Promise((resolve) => signal.addEventListener('abort', resolve))
      signal.throwIfAborted()
      const response = (await getResponse(handlers, request)) ?? new Response(null, { status: 404 })
      return new Response(response.body?.pipeThrough(new TransformStream(), { signal }), response)
    },
    setPace(name) {
      Object.assign(pace, PACES[name])
    },
    disconnect,
    close() {
      disconnect()
      return server.close()
    },
  }
}
