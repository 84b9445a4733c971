import type { LanguageModelV3StreamResult, LanguageModelV3StreamPart as Part } from '@ai-sdk/provider'
import { LLMError } from '../llm-error.js'
import type { Attempt } from './attempt.js'
import { brokeOff } from './broke-off.js'
import { toLLMError } from './to-llm-error.js'

const LINGER_MS = 1000
/** `custom` is of `ai` 7: a provider's note to itself, with which Anthropic opens every answer. */
const PREAMBLE: readonly string[] = ['stream-start', 'response-metadata', 'raw', 'text-start', 'text-end', 'custom']

/**
 * Waits for a stream's first output, and throws an error that comes before it, so that the request can be repeated
 * unseen. The stream that it gives ends with one `finish` or one `error` part, whatever the provider's does.
 */
export async function guardStream(
  { stream, response }: LanguageModelV3StreamResult,
  attempt: Attempt,
): Promise<ReadableStream<Part>> {
  const { signal } = attempt
  const headers = response?.headers
  const reader = stream.getReader()
  // Cancelling settles a pending read, even of a body that ignores its signal.
  signal.addEventListener('abort', () => void reader.cancel().catch(() => {}))

  function failure(thrown: unknown, otherwise?: 'Transport'): Part {
    const error = toLLMError(signal.aborted ? signal.reason : thrown, { headers, otherwise })
    attempt.abandon()
    return { type: 'error', error }
  }

  function onRead({ value: part }: ReadableStreamReadResult<Part>): Part {
    attempt.stopWaiting()
    if (!part) return failure(cutShort())
    if (part.type === 'error') return failure(part.error)
    if (part.type !== 'finish') return part
    const { unified, raw } = part.finishReason
    if (brokeOff({ finishReason: unified, rawFinishReason: raw })) return failure(cutShort(raw))
    attempt.end()
    void release(reader)
    return part
  }

  function next(): Promise<Part> {
    attempt.startWaiting()
    return readPastPings(reader).then(onRead, (thrown) => failure(thrown, 'Transport'))
  }

  // An error is a part, because a stream that errors drops the output that is still queued in it.
  function forward(part: Part, controller: ReadableStreamDefaultController<Part>): void {
    controller.enqueue(part)
    if (part.type === 'finish' || part.type === 'error') controller.close()
  }

  const held: Part[] = []
  let first = await next()
  for (; isPreamble(first); first = await next()) held.push(first)
  if (first.type === 'error') throw first.error

  return new ReadableStream<Part>({
    start(controller) {
      for (const part of [...held, first]) forward(part, controller)
    },
    pull: (controller) => next().then((part) => forward(part, controller)),
    cancel: (reason) => attempt.abandon(reason),
  })
}

/** The providers of `ai` 7 pass on their keep-alives. Those are no output, and do not end a stall. */
async function readPastPings(reader: ReadableStreamDefaultReader<Part>): Promise<ReadableStreamReadResult<Part>> {
  for (;;) {
    const read = await reader.read()
    if ((read.value?.type as string) !== 'ping') return read
  }
}

/** A body that ends by itself leaves its connection fit for reuse; one that the provider holds open is closed. */
async function release(reader: ReadableStreamDefaultReader<Part>): Promise<void> {
  const timer = setTimeout(() => void reader.cancel().catch(() => {}), LINGER_MS)
  try {
    while (!(await reader.read()).done);
  } catch {
    // The answer is complete, whatever becomes of the connection.
  }
  clearTimeout(timer)
}

function isPreamble(part: Part): boolean {
  return PREAMBLE.includes(part.type) || (part.type === 'text-delta' && part.delta === '')
}

function cutShort(rawFinishReason?: string): LLMError {
  return rawFinishReason === undefined
    ? new LLMError('Transport', 'The answer broke off before the end.')
    : new LLMError('InvalidProviderOutput', `The answer broke off with the finish reason "${rawFinishReason}".`)
}
