import { createOpenAI } from '@ai-sdk/openai'
import { buildAssistantMessage, readRequiredEnv } from 'turnwire/gateway'
import { mockModel } from 'turnwire/mock'
import { describe, expect, test } from 'vitest'
import { providerWith, startGateway } from '../support/gateway.js'
import { serveOnLoopback } from '../support/loopback.js'
import { overlayOf, sse, streamResponse, tail } from '../support/sse.js'
import { chunk, completion, countingBalance, greet, KEY, stalled, startWithUpstream, TOKENS } from './upstream.js'

const ASK = { model: 'chat', prompt: 'Hello' }
const withFile = (mediaType, url) => ({
  model: 'chat',
  messages: [{ role: 'user', parts: [{ type: 'file', mediaType, url }] }],
})

function startWith(methods, options = {}) {
  const { lines, bill, balance } = countingBalance()
  const models = [providerWith({ bill, ...methods }, options).model({ id: 'chat', name: 'Chat' })]
  return { lines, ...startGateway({ models, balance, env: { OTHER_TOKEN: KEY, REGION: 'north' } }) }
}

describe('the default text and stream', () => {
  test.each([
    ['createOpenAICompatible', {}],
    ['createOpenAI', { createClient: createOpenAI }],
  ])('come with a client of %s', async (_, methods) => {
    const { ada, lines, requests } = await startWithUpstream(greet, { methods })
    const { body } = await ada.json('text', ASK)
    expect(body).toMatchObject({
      role: 'assistant',
      parts: [{ type: 'text', text: 'Hi there' }],
      metadata: { usage: TOKENS },
    })
    const response = await ada.request('stream', ASK)
    expect(response.headers.get('x-vercel-ai-ui-message-stream')).toBe('v1')
    expect((await overlayOf(response)).content).toBe('Hi there')
    expect(lines.map(({ metadata }) => metadata)).toEqual([TOKENS, TOKENS])
    expect(requests[0]).toMatchObject({ body: { model: 'upstream-chat' }, headers: { authorization: `Bearer ${KEY}` } })
  })

  test('come with any language model', async () => {
    const { ada } = startWith({ languageModel: () => mockModel({ replies: () => 'Scripted.' }) })
    expect((await ada.json('text', ASK)).body.parts).toEqual([{ type: 'text', text: 'Scripted.' }])
    expect(await (await ada.request('stream', ASK)).text()).toMatch(/"type":"finish".*\n\ndata: \[DONE\]\n\n$/)
  })

  test('hand a tool call to the caller, and take its result back', async () => {
    const call = { id: 'call_1', type: 'function', function: { name: 'weather', arguments: '{"city":"Oslo"}' } }
    const { ada, requests } = await startWithUpstream(() => Response.json(completion({ tool_calls: [call] })))
    const tools = [{ type: 'function', function: { name: 'weather', parameters: { type: 'object' } } }]
    const { body } = await ada.json('text', { ...ASK, tools })
    expect(body.parts).toEqual([
      { type: 'tool-weather', toolCallId: 'call_1', state: 'input-available', input: { city: 'Oslo' } },
    ])
    const answered = { ...body, parts: [{ ...body.parts[0], state: 'output-available', output: 'Sunny' }] }
    await ada.json('text', {
      model: 'chat',
      tools,
      messages: [{ role: 'system', content: 'Be brief' }, answered],
      prompt: 'So?',
    })
    expect(requests[1].body).toMatchObject({
      tools,
      messages: [
        { content: 'Be brief' },
        { tool_calls: [call] },
        { role: 'tool', content: 'Sunny' },
        { content: 'So?' },
      ],
    })
  })

  test('send what an overridden extractPrompt gives', async () => {
    const { ada, requests } = await startWithUpstream(greet, {
      methods: { extractPrompt: ({ prompt }) => `${prompt}!` },
    })
    await ada.json('text', ASK)
    expect(requests[0].body.messages).toEqual([{ role: 'user', content: 'Hello!' }])
  })

  test.each(['text', 'stream'])("%s passes a file's URL on or refuses it, and never downloads it", async (path) => {
    const downloads = []
    const files = await serveOnLoopback((request) => new Response(String(downloads.push(request.url))))
    const { ada, requests } = await startWithUpstream()
    await (await ada.request(path, withFile('image/png', `${files.url}/a.png`))).text()
    expect(requests[0].body.messages[0].content).toEqual([
      { type: 'image_url', image_url: { url: `${files.url}/a.png` } },
    ])
    const refused = await ada.json(path, withFile('application/pdf', `${files.url}/a.pdf`))
    expect(refused).toMatchObject({ status: 400, body: { error: expect.stringContaining('URL') } })
    expect(downloads).toEqual([])
  })

  test.each(['text', 'stream'])("%s turns the upstream's failure into a free 502 with no key", async (path) => {
    for (const status of [401, 402, 500]) {
      const { ada, lines, logs, requests } = await startWithUpstream(() =>
        Response.json({ error: { message: `No ${KEY}` } }, { status }),
      )
      const answer = await ada.json(path, ASK)
      expect(answer).toMatchObject({ status: 502, body: { code: 'upstream_failed' } })
      expect(JSON.stringify([answer, logs])).not.toContain(KEY)
      expect([lines.length, logs.length, requests.length]).toEqual([0, 1, 1])
    }
  })

  test.each([
    [{}, 'needs a "prompt" or "messages"'],
    [{ prompt: 'Hi', tools: [{ name: 'two words' }] }, '"tools.0.name"'],
    [{ prompt: 'Hi', tools: [{ name: 'a' }, { name: 'a' }] }, 'used twice'],
    [{ messages: [{ role: 'user', parts: [{ type: 'file' }] }] }, 'a file part needs'],
  ])('refuse %j and say why', async (input, cause) => {
    const { ada, requests } = await startWithUpstream()
    const answer = await ada.json('text', { model: 'chat', ...input })
    expect(answer).toMatchObject({ status: 400, body: { error: expect.stringContaining(cause) } })
    expect(requests).toEqual([])
  })

  test('name a key that is missing', async () => {
    const { ada } = await startWithUpstream(greet, { env: {} })
    expect(await ada.json('text', ASK)).toMatchObject({
      status: 503,
      body: { error: expect.stringContaining('TEST_KEY') },
    })
  })

  test('a text with no usage is charged by a flagged estimate', async () => {
    const { ada, lines } = await startWithUpstream(() => Response.json(completion({ content: 'x'.repeat(40) }, {})))
    await ada.json('text', ASK)
    expect(lines).toMatchObject([{ metadata: { output_tokens: 10, estimated: true } }])
  })

  test.each(['text', 'stream'])(
    '%s, aborted before any output, stops the upstream and pays for its input',
    async (path) => {
      const caller = new AbortController()
      const { ada, lines, hangUps } = await startWithUpstream(() => new Promise(() => caller.abort()))
      await ada.request(path, ASK, { signal: caller.signal })
      expect(lines).toMatchObject([{ metadata: { output_tokens: 0, estimated: true } }])
      expect(lines[0].metadata.input_tokens).toBeGreaterThan(0)
      await expect.poll(() => hangUps.length).toBe(1)
    },
  )

  test.each(['cancel', 'abort', 'break'])('a stream is charged for what it wrote before a %s', async (ending) => {
    const caller = new AbortController()
    const { ada, lines, hangUps, server } = await startWithUpstream(() =>
      stalled(sse(chunk({ content: 'x'.repeat(40) }))),
    )
    const body = tail(await ada.request('stream', ASK, { signal: caller.signal }))
    await body.until('xxxx')
    if (ending === 'cancel') await body.cancel()
    else if (ending === 'abort') caller.abort()
    else {
      server.closeAllConnections()
      expect(await body.rest()).toContain('"type":"error"')
    }
    await expect.poll(() => lines).toMatchObject([{ metadata: { output_tokens: 10, estimated: true } }])
    await expect.poll(() => hangUps.length).toBe(1)
  })
})

describe("a provider's own actions", () => {
  test('get the call, and nothing of the token', async () => {
    let seen
    function video(ctx) {
      seen = ctx
      return buildAssistantMessage(`${ctx.env('REGION')} ${this.extractPrompt(ctx.input)}`)
    }
    const { as } = startWith({ video }, { env: { REGION: 'south' } })
    const { body } = await as('eve', 'admin').json('video', { ...ASK, seconds: 4 })
    expect(body.parts[0].text).toBe('south Hello')
    expect(seen).toMatchObject({ action: 'video', input: { seconds: 4 }, variant: { id: 'chat' }, locals: {} })
    expect(seen.user).toEqual({ user_id: 'eve', role: 'admin' })
    expect(JSON.stringify(seen)).not.toContain('eyJ')
  })

  test('outrank the defaults, and their charge outranks bill', async () => {
    const charge = { amount_microcredits: 42 }
    const { ada, lines } = startWith({
      languageModel: () => mockModel(),
      text: () => ({ output: buildAssistantMessage('Mine'), charge }),
      stream: () => ({ output: streamResponse([sse({ type: 'finish' })]), charge: Promise.resolve(charge) }),
      openai: () => ({ response: Response.json({ mine: true }), charge }),
    })
    for (const path of ['text', 'stream', 'chat/completions']) await (await ada.request(path, ASK)).text()
    expect(lines.map((line) => [line.amount_microcredits, line.metadata?.estimated])).toEqual(
      Array(3).fill([42, undefined]),
    )
  })

  test('may stream chunks, with the usage in their metadata', async () => {
    const finish = { type: 'finish', messageMetadata: { usage: TOKENS } }
    const { ada, lines } = startWith({ stream: () => ReadableStream.from([finish]) })
    expect(await (await ada.request('stream', ASK)).text()).toBe(sse(finish, '[DONE]'))
    expect(lines.map(({ metadata }) => metadata)).toEqual([TOKENS])
  })

  test('fall back to bill when an abort rejects their promised charge', async () => {
    const stream = ({ signal }) => ({
      output: stalled(sse({ type: 'text-delta', id: 't', delta: 'four' })),
      charge: new Promise((_, reject) => signal.addEventListener('abort', reject)),
    })
    const { ada, lines } = startWith({ stream })
    const body = tail(await ada.request('stream', ASK))
    await body.until('four')
    await body.cancel()
    await expect.poll(() => lines).toMatchObject([{ amount_microcredits: 5, metadata: { estimated: true } }])
  })

  test('cannot give away a secret that they read', async () => {
    const { ada, logs } = startWith({
      text: (ctx) => buildAssistantMessage(readRequiredEnv(ctx, 'OTHER_TOKEN')),
      video: (ctx) => Promise.reject(new Error(`Refused ${ctx.env('OTHER_TOKEN')}`)),
    })
    expect((await ada.json('text', ASK)).body.parts[0].text).toBe('[redacted]')
    expect((await ada.json('video', ASK)).body.error).toBe('"chat" failed: Refused [redacted]')
    expect(JSON.stringify(logs)).not.toContain(KEY)
  })

  test.each(['text', 'stream', 'chat/completions'])(
    'are told what %s must return, and charge nothing',
    async (path) => {
      const { ada, lines } = startWith({ text: () => 7, stream: () => 7, openai: () => 7 })
      const response = await ada.request(path, ASK)
      expect([response.status, await response.text(), lines]).toEqual([502, expect.stringContaining('must return'), []])
    },
  )
})

test("a createClient that returns no client of the AI SDK's is told what to return", async () => {
  const { ada } = startWith({ createClient: () => ({ chat: { completions: {} } }) })
  expect((await ada.json('text', ASK)).body.error).toContain('createOpenAICompatible')
})
