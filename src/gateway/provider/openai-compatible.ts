import { parseChunk } from '../../wire/parse-sse-line.js'
import { readEvents } from '../../wire/read-events.js'
import { type Fields, fieldsOf, listOf, textOf } from './fields.js'
import { isResponse } from './is-response.js'

/**
 * A `chat/completions` body for an `openai` method to send on: it names `model`, asks a stream for its usage, and has
 * `input_text` and `input_image` parts as the `text` and `image_url` that compatible servers know.
 */
export function normalizeOpenAICompatibleBody(body: Record<string, unknown>, model?: string): Record<string, unknown> {
  const normal = { ...body }
  if (model !== undefined) normal.model = model
  if (body.stream === true) normal.stream_options = { ...fieldsOf(body.stream_options), include_usage: true }
  if (Array.isArray(body.messages)) {
    normal.messages = listOf(body.messages).map((message) => {
      return Array.isArray(message.content) ? { ...message, content: listOf(message.content).map(chatPart) } : message
    })
  }
  return normal
}

function chatPart(part: Fields): Fields {
  if (part.type === 'input_text') return { ...part, type: 'text' }
  const url = part.type === 'input_image' ? imageUrlOf(part) : undefined
  if (url === undefined) return part
  const detail = part.detail ?? fieldsOf(part.image_url).detail
  return { type: 'image_url', image_url: { url, ...(detail !== undefined && { detail }) } }
}

export function imageUrlOf({ image_url, url }: Fields): string | undefined {
  return textOf(image_url) ?? textOf(fieldsOf(image_url).url) ?? textOf(url)
}

/**
 * Reads a `chat/completions` stream to its end, and gives the last `usage` in it as the upstream wrote it. A stream that
 * breaks gives what it had until then. Pass one half of `body.tee()`, or `response.clone()`.
 */
export async function readOpenAICompatibleSseUsage(
  stream: ReadableStream<Uint8Array> | Response | string | null,
): Promise<Record<string, unknown> | undefined> {
  const { body } = isResponse(stream) ? stream : new Response(stream)
  let usage: Fields | undefined
  if (body) {
    await forEachChunk(body, (chunk) => {
      usage = usageIn(chunk) ?? usage
    })
  }
  return usage
}

/** Groq and Moonshot each have a place of their own for it. */
export function usageIn(chunk: Fields): Fields | undefined {
  const places = [chunk.usage, fieldsOf(chunk.x_groq).usage, listOf(chunk.choices)[0]?.usage]
  return places.map(fieldsOf).find((usage) => Object.keys(usage).length > 0)
}

/** Hands over each event that is a JSON object, until the stream ends or breaks. */
export async function forEachChunk(body: ReadableStream<Uint8Array>, take: (chunk: Fields) => void): Promise<void> {
  try {
    for await (const events of readEvents(body)) for (const data of events) take(parseChunk(data) ?? {})
  } catch {
    // Whoever reads the answer itself hears of the break.
  }
}
