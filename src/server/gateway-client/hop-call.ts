import { APICallError, type LanguageModelV3CallOptions } from '@ai-sdk/provider'
import { parseJsonEventStream } from 'ai'
import { z } from 'zod'
import { type HopError, type HopEvent, withPortableData } from '../../gateway/hop/protocol.js'
import { LLMError } from '../../models/llm-error.js'
import type { GatewayLink } from './gateway-link.js'
import { GatewayRefusal, refusalOf } from './gateway-refusal.js'

/** An event as the SDK wants it: a failure carries a real error. */
export type CallEvent = Exclude<HopEvent, { type: 'error' }> | { type: 'error'; error: APICallError }

const Event = z.custom<HopEvent>((event) => typeof (event as { type?: unknown } | null)?.type === 'string')

/**
 * The events of one call, up to a `result`, a `finish` or an `error`. It throws only the reason of an abort. Leaving it
 * early closes the connection.
 */
export async function* hopCall(
  link: GatewayLink,
  head: { model: string; stream: boolean },
  { abortSignal: signal, headers: _, prompt, ...options }: LanguageModelV3CallOptions & { abortSignal: AbortSignal },
): AsyncGenerator<CallEvent, void> {
  const failure = (error: LLMError): CallEvent => ({ type: 'error', error: asCallError(error, link.url) })
  signal.throwIfAborted()
  const body = JSON.stringify({ ...options, ...head, prompt: prompt.map(withPortableFiles) })
  let response: Response
  try {
    response = await link.post(body, signal)
  } catch (cause) {
    signal.throwIfAborted()
    return yield failure(new GatewayRefusal('Transport', 'The gateway could not be reached. Try again.', { cause }))
  }
  if (!response.ok) return yield failure(await refusalOf(response, link.payer))
  if (!response.body || !response.headers.get('content-type')?.startsWith('text/event-stream')) {
    void response.body?.cancel().catch(() => {})
    return yield failure(new GatewayRefusal('InvalidRequest', "What answered at the gateway's address is no gateway."))
  }

  const reader = parseJsonEventStream({ stream: response.body, schema: Event }).getReader()
  // A gateway in the same process may see no more of an abort than this.
  const close = (): void => void reader.cancel().catch(() => {})
  signal.addEventListener('abort', close)
  try {
    for (;;) {
      signal.throwIfAborted()
      const read = (await reader.read().catch(() => undefined))?.value
      signal.throwIfAborted()
      if (!read) return yield failure(new LLMError('Transport', 'The answer broke off before the end.'))
      if (!read.success) return yield failure(new LLMError('InvalidProviderOutput', 'The answer could not be read.'))
      const event = read.value
      if (event.type === 'error') return yield failure(upstreamError(event.error))
      yield event
      if (event.type === 'finish' || event.type === 'result') break
    }
    // A body that is read to its end leaves its connection fit for reuse.
    await reader.read().catch(() => {})
  } finally {
    signal.removeEventListener('abort', close)
    close()
  }
}

function withPortableFiles(message: LanguageModelV3CallOptions['prompt'][number]): object {
  return message.role === 'system' ? message : { ...message, content: message.content.map(withPortableData) }
}

function upstreamError({ reason, message, status, retryAfterMs }: HopError): LLMError {
  return new LLMError(reason, message, { status, retryAfterMs })
}

/** The AI SDK retries only this class. The tool loop finds the `LLMError` in its cause. */
function asCallError(cause: LLMError, url: string): APICallError {
  const { message, status, retryable, retryAfterMs } = cause
  return new APICallError({
    message,
    url,
    requestBodyValues: undefined,
    statusCode: status,
    isRetryable: retryable,
    responseHeaders:
      retryAfterMs === undefined
        ? {}
        : { 'retry-after-ms': String(retryAfterMs), 'retry-after': String(Math.ceil(retryAfterMs / 1000)) },
    cause,
  })
}
