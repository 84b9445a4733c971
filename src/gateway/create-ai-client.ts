import type { UIMessage, UIMessageChunk } from 'ai'
import { ChatError } from '../schema/errors.js'
import { type GetAuthToken, urlOf } from '../wire/auth-token.js'
import { parseChunk } from '../wire/parse-sse-line.js'
import { readEvents } from '../wire/read-events.js'
import { eventStreamOf, responseError } from '../wire/response-error.js'
import type { ImageCreateInput, ImageJob, ImageJobCreated, ImageResultInput } from './jobs/image-job.js'
import type { Modality } from './provider/capabilities.js'
import type { TextInput } from './provider/text-input.js'

/** What `createAIClient` takes. */
export interface AIClientOptions {
  /** Where the gateway is mounted, without `/v1/ai`. @default the page's origin */
  baseUrl?: string
  /** Asked before each request. */
  getAuthToken?: GetAuthToken
  fetch?: (url: string, init: RequestInit) => Promise<Response>
}

/** An item of `GET /v1/ai/models`. */
export interface ModelListing {
  id: string
  name: string
  description: string
  modalities: Modality[]
}

type CallOptions = { signal?: AbortSignal }

/** The gateway's routes. A refusal rejects with a `ChatError` that has its `status` and `code`. */
export interface AIClient {
  models(options?: CallOptions): Promise<{ items: ModelListing[] }>
  text(input: TextInput, options?: CallOptions): Promise<UIMessage>
  /** Resolves when the answer starts. Leaving the loop over its chunks aborts the call. */
  stream(input: TextInput, options?: CallOptions): Promise<AsyncIterable<UIMessageChunk>>
  image_create(input: ImageCreateInput, options?: CallOptions): Promise<ImageJobCreated>
  image_result(input: ImageResultInput, options?: CallOptions): Promise<ImageJob>
}

/** A client of the gateway. It brings no server code and no dependency into a browser's bundle. */
export function createAIClient({ baseUrl = '', getAuthToken, fetch: send }: AIClientOptions = {}): AIClient {
  async function request(path: string, input?: object, { signal }: CallOptions = {}): Promise<Response> {
    const token = await getAuthToken?.()
    return (send ?? fetch)(urlOf(baseUrl, `/v1/ai/${path}`), {
      method: input ? 'POST' : 'GET',
      headers: {
        ...(input && { 'Content-Type': 'application/json' }),
        ...(token && { Authorization: `Bearer ${token}` }),
      },
      body: input && JSON.stringify(input),
      signal,
    })
  }
  async function json<Answer>(path: string, input?: object, options?: CallOptions): Promise<Answer> {
    const response = await request(path, input, options)
    if (response.ok && response.headers.get('content-type')?.includes('json')) return response.json()
    throw await responseError(response, 'JSON')
  }
  return {
    models: (options) => json('models', undefined, options),
    text: (input, options) => json('text', input, options),
    stream: async (input, options) => chunksOf(await eventStreamOf(await request('stream', input, options)), options),
    image_create: (input, options) => json('image/create', input, options),
    image_result: (input, options) => json('image/result', input, options),
  }
}

async function* chunksOf(body: ReadableStream<Uint8Array>, options?: CallOptions): AsyncGenerator<UIMessageChunk> {
  let ended = false
  for await (const events of readEvents(body, options?.signal)) {
    for (const data of events) {
      const chunk = parseChunk(data) as UIMessageChunk | null
      ended ||= data === '[DONE]' || chunk?.type === 'finish' || chunk?.type === 'error'
      if (chunk) yield chunk
    }
  }
  options?.signal?.throwIfAborted()
  if (!ended) throw new ChatError('The answer broke off before its end.', 'bad_response')
}
