import { messageOf } from '../schema/errors.js'
import { type AiStreamAction, decodeAiStreamChunk } from './decode-chunk.js'
import { type AiStreamExtra, decodeAiStreamExtra } from './decode-extra.js'
import { flatten } from './flatten.js'
import { parseChunk } from './parse-sse-line.js'
import { readEvents } from './read-events.js'
import { eventStreamOf } from './response-error.js'

export interface ReadAiStreamOptions {
  /** Aborting cancels the body, and the loop ends with an `abort` action. */
  signal?: AbortSignal
  /** Called for each extra, in stream order with the actions. */
  onExtra?: (extra: AiStreamExtra) => void
}

/**
 * The actions of an AI SDK UI message stream. A body that breaks or is cut ends with a `stream-error`. An answer
 * that is not 2xx, or no event stream, throws a `ChatError`. Leaving the loop cancels the body.
 */
export function readAiStream(response: Response, options?: ReadAiStreamOptions): AsyncIterable<AiStreamAction> {
  return flatten(readBatches(response, options))
}

/** The actions of each read. They are decoded as they are asked for, which keeps `onExtra` in order with them. */
async function* readBatches(
  response: Response,
  { signal, onExtra }: ReadAiStreamOptions = {},
): AsyncGenerator<Iterator<AiStreamAction>, void> {
  let ended = false
  let sawDone = false
  let errorText = 'The connection closed before the answer was complete.'

  function* actionsOf(events: string[]): Generator<AiStreamAction> {
    for (const data of events) {
      if (signal?.aborted) return
      sawDone = data === '[DONE]'
      if (sawDone) return
      const chunk = parseChunk(data)
      const action = decodeAiStreamChunk(chunk)
      ended ||= chunk?.type === 'finish' || chunk?.type === 'error' || chunk?.type === 'abort'
      if (action) yield action
      else if (onExtra) {
        const extra = decodeAiStreamExtra(chunk)
        if (extra) onExtra(extra)
      }
    }
  }

  const body = await eventStreamOf(response)
  // Only a failed read lands here. What `onExtra` throws goes to whoever iterates the batch.
  try {
    for await (const events of readEvents(body, signal)) {
      yield actionsOf(events)
      if (sawDone) return
    }
  } catch (error) {
    errorText = `The answer could not be read to its end: ${messageOf(error)}`
  }
  if (ended) return
  const last: AiStreamAction[] = [signal?.aborted ? { type: 'abort' } : { type: 'stream-error', errorText }]
  yield last.values()
}
