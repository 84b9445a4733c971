import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import OpenAI from 'openai'
import { describe, expect, test } from 'vitest'
import { createGate } from '../support/gate.js'
import { providerWith, startGateway } from '../support/gateway.js'
import { frame, hasRecordings, readRecording, recordedText } from '../support/recordings.js'
import { collect, sse, streamResponse, tail } from '../support/sse.js'
import { chunk, completion, greet, HELLO, KEY, stalled, startWithUpstream, TOKENS, USAGE } from './upstream.js'

const PATH = 'chat/completions'
const PLAIN = { model: 'chat', messages: HELLO }
const STREAMED = { ...PLAIN, stream: true }
const TOOLS = [{ type: 'function', function: { name: 'weather', parameters: { type: 'object' } } }]
const CALL = { id: 'call_1', type: 'function', function: { name: 'weather', arguments: '{"city":"Oslo"}' } }

describe('the official openai client', () => {
  test('gets plain and streamed completions, and each is charged with its cached tokens apart', async () => {
    const { openai, lines } = await startWithUpstream()
    const { completions } = (await openai()).chat
    expect(await completions.create(PLAIN)).toEqual(completion({ content: 'Hi there' }))
    expect(await completions.stream(PLAIN).finalContent()).toBe('Hi there')
    expect(lines.map(({ user_id, metadata }) => [user_id, metadata])).toEqual(Array(2).fill(['ada', TOKENS]))
  })

  test('runs a tool, streamed or not', async () => {
    const { openai, requests } = await startWithUpstream((body) => {
      if (body.messages.length > 1) return greet(body)
      if (!body.stream) return Response.json(completion({ content: null, tool_calls: [CALL] }))
      return streamResponse([
        sse(chunk({ role: 'assistant', tool_calls: [{ index: 0, ...CALL }] }, 'tool_calls'), '[DONE]'),
      ])
    })
    const { completions } = (await openai()).chat
    const tools = [{ type: 'function', function: { ...TOOLS[0].function, function: (input) => `Sunny: ${input}` } }]
    for (const stream of [false, true]) {
      expect(await completions.runTools({ ...PLAIN, tools, stream }).finalContent()).toBe('Hi there')
      expect(requests.at(-1).body.messages.at(-1)).toMatchObject({ role: 'tool', content: 'Sunny: {"city":"Oslo"}' })
    }
  })

  test("reads the gateway's refusals", async () => {
    const { openai } = await startWithUpstream()
    const unknown = await (await openai()).chat.completions.create({ ...PLAIN, model: 'nope' }).catch((error) => error)
    expect(unknown).toBeInstanceOf(OpenAI.UnprocessableEntityError)
    expect(unknown).toMatchObject({ code: 'unsupported_model', message: expect.stringContaining('no model "nope"') })
    const refused = (await openai('no token')).chat.completions.create(PLAIN)
    await expect(refused).rejects.toMatchObject({ status: 401, code: 'unauthorized' })
  })

  test('stops the upstream when it stops reading, and pays a flagged estimate once', async () => {
    const { openai, lines, hangUps, ai } = await startWithUpstream(() =>
      stalled(sse(chunk({ content: 'x'.repeat(400) }))),
    )
    for await (const _ of await (await openai()).chat.completions.create(STREAMED)) break
    await expect.poll(() => [hangUps.length, lines.length]).toEqual([1, 1])
    await ai.close()
    expect(lines).toMatchObject([{ metadata: { output_tokens: 100, estimated: true } }])
  })
})

describe.skipIf(!hasRecordings)('recorded streams', () => {
  test.each([
    ['openai-text', undefined],
    ['azure-model-router.1', undefined],
    ['mistral-reasoning', undefined],
    ['deepseek-tool-call', 'weather'],
    ['groq-tool-call', 'weather'],
    ['mistral-incremental-tool-call', 'webSearchTool'],
  ])('%s arrives byte for byte, and is charged by its own usage', async (name, tool) => {
    const [events] = readRecording(`openai-chat/${name}`)
    const { ada, openai, lines } = await startWithUpstream(() => streamResponse(frame(events)))
    expect(await (await ada.request(PATH, STREAMED)).text()).toBe(frame(events).join(''))
    const chunks = await collect(await (await openai()).chat.completions.create({ ...STREAMED, tools: TOOLS }))
    expect(chunks).toEqual(events)
    expect(chunks.flatMap(({ choices }) => choices[0]?.delta.tool_calls ?? [])[0]?.function.name).toBe(tool)
    const { usage } = events.findLast((event) => event.usage)
    const { input_tokens, cached_tokens, ...rest } = lines[1].metadata
    expect([input_tokens + cached_tokens, rest]).toEqual([
      usage.prompt_tokens,
      { output_tokens: usage.completion_tokens },
    ])
  })

  test('a recorded answer in one piece reaches the client', async () => {
    const [events] = readRecording('openai-chat/openai-text')
    const whole = completion({ content: recordedText(events) }, { usage: events.at(-1).usage })
    const { openai } = await startWithUpstream(() => Response.json(whole))
    expect(await (await openai()).chat.completions.create(PLAIN)).toEqual(whole)
  })
})

describe('the request', () => {
  test.each([
    ['{ "seed": 9223372036854775807,\n "model" : "chat" , "logit_bias": {"9": 1.0, "1": 2}}'],
    ['{"a":{"model":"inner"},"b":["model",{"model":1}],"c":"\\\\\\",\\"model\\":","model":"chat"}'],
    ['{"model":"chat","mod\\u0065l":"chat"}'],
  ])('goes upstream with only its model changed: %s', async (text) => {
    const { ada, requests } = await startWithUpstream()
    await ada.json(PATH, text)
    expect(requests[0].text).toBe(text.replaceAll('"chat"', '"upstream-chat"'))
    expect(new URL(requests[0].request.url).pathname).toBe('/v1/chat/completions')
  })

  test('that names no model gets the default, under its upstream name', async () => {
    const { ai, ada, requests, url } = await startWithUpstream()
    const provider = providerWith({}, { envKey: 'TEST_KEY', baseURL: url })
    ai.use(provider.model({ id: 'usual', name: 'Usual', default: true, upstream_model: '$&' }))
    for (const body of ['', '{ }', '{"n":1}']) await ada.json(PATH, body)
    expect(requests.map(({ body }) => body)).toEqual([{ model: '$&' }, { model: '$&' }, { model: '$&', n: 1 }])
  })

  test("carries the provider's key, and nothing of the caller's", async () => {
    const { ada, requests } = await startWithUpstream()
    await ada.request(PATH, PLAIN, { headers: { cookie: 'session=private', 'openai-organization': 'private' } })
    expect(requests[0].headers.authorization).toBe(`Bearer ${KEY}`)
    expect(JSON.stringify(requests[0].headers)).not.toMatch(/private|eyJ/)
  })

  test('is charged by estimate if it is aborted before the upstream answers', async () => {
    const caller = new AbortController()
    const { ada, lines, hangUps } = await startWithUpstream(() => new Promise(() => caller.abort()))
    await ada.request(PATH, PLAIN, { signal: caller.signal })
    expect(lines).toMatchObject([{ metadata: { output_tokens: 0, estimated: true } }])
    await expect.poll(() => hangUps.length).toBe(1)
  })
})

describe('the response', () => {
  test.each([200, 500])('with status %i is passed on before the upstream has finished', async (status) => {
    const gate = createGate()
    const first = `: ping\r\n${sse(chunk({ content: 'é' }))}`
    const { ada } = await startWithUpstream(() => {
      const { body, headers } = streamResponse([first], { end: (stream) => gate.then(() => stream.close()) })
      return new Response(body, { status, headers })
    })
    const body = tail(await ada.request(PATH, STREAMED))
    expect(await body.until('\n\n')).toBe(first)
    gate.open()
    expect(await body.rest()).toBe(first)
  })

  test.each([400, 401, 429, 503])('keeps an upstream error %i as it is, and charges nothing', async (status) => {
    const body = '{ "error": {"message": "No.", "code": "theirs"} }\n'
    const headers = { 'content-type': 'application/json', 'retry-after': '7', 'x-request-id': 'r1' }
    const { ada, lines } = await startWithUpstream(() => new Response(body, { status, headers }))
    const response = await ada.request(PATH, STREAMED)
    expect([response.status, await response.text(), lines]).toEqual([status, body, []])
    expect(Object.fromEntries(response.headers)).toMatchObject(headers)
  })

  test('loses its cookies, its encoding and any echo of the key', async () => {
    const headers = { 'content-encoding': 'gzip', 'set-cookie': 'a=b', 'x-echo': KEY }
    const body = gzipSync(`Bad key ${KEY}, or ${encodeURIComponent(KEY)}`)
    const { ada } = await startWithUpstream(() => new Response(body, { status: 401, headers }))
    const response = await ada.request(PATH, PLAIN)
    expect(await response.text()).toBe('Bad key [redacted], or [redacted]')
    expect(Object.keys(headers).map((name) => response.headers.get(name))).toEqual([null, null, '[redacted]'])
  })

  test('has the key masked and all else kept, wherever its reads are cut', async () => {
    let reads = []
    const provider = providerWith({ openai: () => ({ response: streamResponse(reads) }) }, { envKey: 'TEST_KEY' })
    const { ada } = startGateway({ models: [provider.model({ id: 'chat', name: 'Chat' })], env: { TEST_KEY: KEY } })
    const pieces = fc.array(fc.constantFrom(KEY, KEY.slice(0, 9), 'f', '語', '\n\n'), { maxLength: 8 })
    const property = fc.asyncProperty(pieces, fc.integer({ min: 1, max: 40 }), async (texts, size) => {
      const bytes = new TextEncoder().encode(texts.join(''))
      reads = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.slice(at * size, (at + 1) * size))
      expect(await (await ada.request(PATH, STREAMED)).text()).toBe(texts.join('').replaceAll(KEY, '[redacted]'))
    })
    await fc.assert(property, { seed: 7, numRuns: 60 })
  })

  test('is a 502 if it is a redirect, which is not followed', async () => {
    const { ada, requests } = await startWithUpstream((_, { url }) => Response.redirect(`${url}?key=${KEY}`, 307))
    const response = await ada.request(PATH, PLAIN)
    expect([response.status, response.headers.get('location'), requests.length]).toEqual([502, null, 1])
    expect((await response.json()).error.message).toContain('redirects')
  })

  test('with no usage is charged by a flagged estimate', async () => {
    const { ada, lines } = await startWithUpstream(() => Response.json(completion({ content: '語'.repeat(50) }, {})))
    await ada.json(PATH, PLAIN)
    expect(lines).toMatchObject([{ metadata: { output_tokens: 50, estimated: true } }])
  })

  test('that breaks off gives what came, then fails, and is charged for that', async () => {
    const first = sse(chunk({ content: 'four' }))
    const { ada, lines, server } = await startWithUpstream(() => stalled(first))
    const response = await ada.request(PATH, STREAMED)
    server.closeAllConnections()
    await expect.poll(() => lines).toMatchObject([{ metadata: { output_tokens: 1, estimated: true } }])
    const body = tail(response)
    expect(await body.until('\n\n')).toBe(first)
    await expect(body.rest()).rejects.toThrow('"chat" failed')
  })

  test('is charged even if nobody reads it', async () => {
    const { ada, lines } = await startWithUpstream()
    await ada.request(PATH, STREAMED)
    await expect.poll(() => lines).toMatchObject([{ metadata: TOKENS }])
  })

  test('that is still running when the gateway closes is charged, and the store stays open', async () => {
    const { ai, ada, lines, store } = await startWithUpstream(() => stalled(sse({ choices: [], usage: USAGE })))
    await tail(await ada.request(PATH, STREAMED)).until('usage')
    await ai.close()
    expect(lines.map(({ metadata }) => metadata)).toEqual([TOKENS])
    expect((await ada.json('models')).status).toBe(503)
    expect(await store.get('anything', 'id')).toBeFalsy()
  })
})
