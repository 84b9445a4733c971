import {
  buildImageMessage,
  buildToolSet,
  normalizeOpenAICompatibleBody,
  readOpenAICompatibleSseUsage,
  resolveUpstreamModel,
  trimTrailingSlash,
} from 'turnwire/gateway'
import { expect, test } from 'vitest'
import { providerWith } from '../support/gateway.js'
import { sse, streamResponse } from '../support/sse.js'
import { chunk, USAGE } from './upstream.js'

const ctx = { variant: { id: 'ours' } }

test('the upstream name and URL are resolved', () => {
  expect(resolveUpstreamModel(ctx)).toBe('ours')
  expect(resolveUpstreamModel(ctx, 'usual')).toBe('usual')
  expect(resolveUpstreamModel({ variant: { upstream_model: 'theirs' } }, 'usual')).toBe('theirs')
  expect(trimTrailingSlash('http://a.test/v1//')).toBe('http://a.test/v1')
})

test('extractPrompt keeps who said what, and only the text', () => {
  const messages = [
    { role: 'user', parts: [{ type: 'text', text: 'Hi' }, { type: 'file' }] },
    { role: 'assistant', content: 'Yes?' },
  ]
  expect(providerWith({}).extractPrompt({ messages, prompt: 'Go' })).toBe('user: Hi\n\nassistant: Yes?\n\nuser: Go')
  expect(providerWith({}).extractPrompt({ messages: messages.slice(0, 1) })).toBe('Hi')
})

test('an image message has a file part for each image', () => {
  const images = [{ url: 'data:image/webp;base64,AA==' }, { url: 'http://a.test/b', filename: 'b.png' }]
  expect(buildImageMessage(ctx, images).parts).toEqual([
    { type: 'file', mediaType: 'image/webp', ...images[0] },
    { type: 'file', mediaType: 'image/png', ...images[1] },
  ])
})

test('tools are taken with or without their wrapper', () => {
  const parameters = { type: 'object', required: ['city'] }
  const set = buildToolSet([
    { type: 'function', function: { name: 'a', parameters } },
    { name: 'b', description: 'B' },
  ])
  expect(set).toMatchObject({ a: { inputSchema: { jsonSchema: parameters } }, b: { description: 'B' } })
  expect(buildToolSet(undefined)).toBeUndefined()
})

test('a body is made fit for a compatible server, and the original is left alone', () => {
  const content = [
    { type: 'input_text', text: 'Look' },
    { type: 'input_image', image_url: 'u', detail: 'low' },
  ]
  const body = Object.freeze({ model: 'ours', stream: true, seed: 1, messages: [{ role: 'user', content }] })
  expect(normalizeOpenAICompatibleBody(body, 'theirs')).toEqual({
    ...body,
    model: 'theirs',
    stream_options: { include_usage: true },
    messages: [
      {
        role: 'user',
        content: [
          { type: 'text', text: 'Look' },
          { type: 'image_url', image_url: { url: 'u', detail: 'low' } },
        ],
      },
    ],
  })
  expect(normalizeOpenAICompatibleBody({ model: 'ours' })).toEqual({ model: 'ours' })
})

test("a stream's last usage is found, even if the stream then breaks", async () => {
  const text = sse({ usage: { prompt_tokens: 1 } }, 'not JSON', { usage: USAGE }, { usage: null })
  const broken = streamResponse([...text], { end: (stream) => stream.error(new Error('reset')) })
  expect(await readOpenAICompatibleSseUsage(broken.body)).toEqual(USAGE)
  expect(await readOpenAICompatibleSseUsage(sse({ x_groq: { usage: USAGE } }))).toEqual(USAGE)
  expect(await readOpenAICompatibleSseUsage(streamResponse([sse(chunk({}), '[DONE]')]))).toBeUndefined()
})
