import { anthropic as anthropicAdapter } from '@ai-sdk/anthropic'
import { generateText, jsonSchema, tool } from 'ai'
import { Anthropic, OpenAI, OpenAICompatible } from 'turnwire/models'
import { createDeepSpaceAI, makeDefaultSummarizer } from 'turnwire/server'
import { describe, expect, test } from 'vitest'
import { providerWith } from '../support/gateway.js'
import { frame, hasRecordings, readRecording } from '../support/recordings.js'
import { ANSWER, CALL, KEYS, MODELS, runTurn, startHop } from './hop-support.js'

const FACADES = { anthropic: Anthropic, openai: OpenAI, cerebras: OpenAICompatible.Cerebras }
const PRICES = { anthropic: [3, 15], openai: [2.5, 15], cerebras: [0.35, 0.75] }
const providerOptions = { openai: { store: false } }
const HELLO = [{ role: 'user', content: [{ type: 'text', text: 'Hello' }] }]

describe.each(['API_WORKER', 'API_WORKER_URL'])('over %s', (over) => {
  test.each(Object.keys(MODELS))('%s runs a tool turn, and the caller pays for each step', async (provider) => {
    const hop = await startHop({ over, answers: [CALL, CALL, ANSWER] })
    const { result, text, error } = await runTurn(hop.model(provider), { providerOptions })

    expect(error).toBeUndefined()
    expect(text).toBe('It is clear.')
    const last = JSON.stringify(hop.sent[2].body)
    expect(last.match(/clear/g)).toHaveLength(2)
    const signed = { anthropic: /"signature":"[^"]+"/g, openai: /"encrypted_content":"[^"]+"/g }[provider]
    if (signed) expect(last.match(signed)).toHaveLength(2)

    const [input, output] = PRICES[provider]
    const costs = (await result.steps).map(({ usage }) => usage.inputTokens * input + usage.outputTokens * output)
    expect(await hop.charges('ada')).toHaveLength(3)
    expect(await hop.spent('ada')).toBe(costs.reduce((sum, cost) => sum + Math.ceil(cost), 0))
    expect(await hop.spent('owner')).toBe(0)
  })

  test.each(Object.keys(MODELS))('with no token the owner pays for generateText of %s', async (provider) => {
    const hop = await startHop({ over })
    const model = createDeepSpaceAI(hop.env, provider)(MODELS[provider])
    const { text, usage, response } = await generateText({ model, prompt: 'Hello' })

    expect(text).toBe('They talked, and tools were used.')
    expect(response.timestamp).toBeInstanceOf(Date)
    expect(await hop.charges('owner')).toMatchObject([{ metadata: { usage: { input_tokens: usage.inputTokens } } }])
    expect(await hop.spent('ada')).toBe(0)
  })

  test('the default summariser uses Haiku, and the owner pays unless a token is given', async () => {
    const hop = await startHop({ over })
    const turns = [{ role: 'user', content: 'My name is Ada.' }]

    expect(await makeDefaultSummarizer(hop.env)(turns)).toBe('They talked, and tools were used.')
    expect(hop.sent[0].body.model).toBe('claude-haiku-4-5')
    expect(JSON.stringify(hop.sent[0].body.messages)).toContain('My name is Ada.')
    expect([await hop.charges('owner'), await hop.charges('ada')]).toMatchObject([[{}], []])

    await makeDefaultSummarizer(hop.env, { authToken: hop.authToken })(turns)
    expect([await hop.charges('owner'), await hop.charges('ada')]).toMatchObject([[{}], [{}]])
  })

  test('a history of several megabytes gets through', async () => {
    const hop = await startHop({ over, contextWindow: 1e7 })
    const prompt = 'A long story. '.repeat(200_000)
    expect((await runTurn(hop.model('cerebras'), { prompt })).text).toBe('Noted.')
    expect(hop.sent[0].body.messages[0].content).toHaveLength(prompt.length)
  })
})

const anyTool = tool({ inputSchema: jsonSchema({ type: 'object' }), execute: () => ({ done: true }) })

test.skipIf(!hasRecordings).each([
  ['anthropic', 'anthropic-messages/anthropic-clear-thinking.1', {}],
  [
    'anthropic',
    'anthropic-messages/anthropic-web-search-tool.1',
    { web_search: anthropicAdapter.tools.webSearch_20250305() },
  ],
  ['openai', 'openai-responses/openai-reasoning-encrypted-content.1', { calculator: anyTool }],
  ['cerebras', 'openai-chat/deepseek-tool-call', { weather: anyTool }],
])('through the gateway, %s is sent and gives the same as directly: %s', async (provider, name, tools) => {
  const player = () => {
    const responses = readRecording(name)
    if (provider === 'cerebras') responses.push(...readRecording('openai-chat/openai-text'))
    const bodies = []
    async function fetch(_url, init) {
      bodies.push(JSON.parse(init.body))
      return new Response(frame(responses.shift()).join(''), { headers: { 'content-type': 'text/event-stream' } })
    }
    return { bodies, fetch }
  }
  async function stepsOf(model) {
    const { result, error } = await runTurn(model, { tools, providerOptions })
    expect(error).toBeUndefined()
    return (await result.steps).map(({ content, usage, providerMetadata, finishReason, warnings, response }) => ({
      // The adapter draws a source's id at random.
      content: content.map((part) => (part.type === 'source' ? { ...part, id: '' } : part)),
      ...{ usage, providerMetadata, finishReason, warnings, id: response.id },
      timestamp: provider === 'anthropic' ? undefined : response.timestamp,
    }))
  }
  const [direct, behind] = [player(), player()]
  const hop = await startHop({ allowExtras: true, upstream: behind.fetch })

  const expected = await stepsOf(
    FACADES[provider].configure({ apiKey: 'fake', fetch: direct.fetch }).model(MODELS[provider]),
  )
  expect(await stepsOf(hop.model(provider))).toEqual(expected)
  expect(behind.bodies).toEqual(direct.bodies)
  expect(await hop.charges('ada')).toHaveLength(expected.length)
})

test.each(Object.keys(MODELS))(
  'a model of %s has the name of the direct one, its limits and its price',
  async (provider) => {
    const direct = FACADES[provider].configure({ apiKey: 'fake' }).model(MODELS[provider])
    const model = createDeepSpaceAI(
      { API_WORKER: { fetch: expect.unreachable }, APP_OWNER_JWT: 'a' },
      provider,
    )(MODELS[provider])
    expect(model).toMatchObject({ provider: direct.provider, price: { input: PRICES[provider][0] } })
    expect(model.limits.context).toBeGreaterThan(100_000)
    expect(await model.supportedUrls).toEqual(await direct.supportedUrls)
  },
)

test('files go up as bytes or as URLs, and warnings come back', async () => {
  const hop = await startHop()
  const bytes = Buffer.alloc(100_000, 'picture\xff', 'latin1')
  const content = [
    { type: 'file', mediaType: 'image/png', data: bytes },
    { type: 'file', mediaType: 'image/png', data: new URL('https://pictures.test/a.png') },
  ]
  const { warnings } = await hop.model().doGenerate({ prompt: [{ role: 'user', content }], seed: 1 })

  expect(hop.sent[0].body.messages[0].content.map((block) => block.source)).toEqual([
    { type: 'base64', media_type: 'image/png', data: bytes.toString('base64') },
    { type: 'url', url: 'https://pictures.test/a.png' },
  ])
  expect(warnings).toContainEqual({ type: 'unsupported', feature: 'seed' })
})

test("a custom provider's model is served too: its file arrives, and usage that it leaves out is estimated", async () => {
  const doGenerate = async () => ({
    content: [{ type: 'file', mediaType: 'image/png', data: Uint8Array.of(0, 128, 255) }],
    finishReason: { unified: 'stop' },
    usage: { inputTokens: {}, outputTokens: {} },
    warnings: [],
  })
  const provider = providerWith({
    languageModel: () => ({ specificationVersion: 'v3', doGenerate }),
    bill: (_ctx, { metadata: { usage } }) => ({ amount_microcredits: 7, metadata: { usage } }),
  })
  const hop = await startHop({ models: [provider.model({ id: 'painter', name: 'Painter' })] })
  const { files } = await generateText({ model: createDeepSpaceAI(hop.env, 'openai')('painter'), prompt: 'Paint.' })

  expect([...files[0].uint8Array]).toEqual([0, 128, 255])
  expect(await hop.charges('owner')).toMatchObject([{ metadata: { estimated: true } }])
})

test.each([true, false])(
  'nothing of the caller goes up, and no key or request comes back (stream: %s)',
  async (stream) => {
    const hop = await startHop()
    const headers = { 'x-mine': 'private' }
    const body = { model: MODELS.anthropic, stream, prompt: HELLO, headers, includeRawChunks: true }
    const answer = await (await hop.ada.request('language-model', body, { headers })).text()

    expect(answer).toContain(stream ? '"finish"' : '"result"')
    expect(answer).not.toMatch(/key-of|Hello|api\.anthropic\.com|"headers"/)
    expect(hop.sent[0].headers['x-api-key']).toBe(KEYS.ANTHROPIC_API_KEY)
    expect(JSON.stringify(hop.sent)).not.toMatch(/private|eyJ/)
  },
)

test.each([
  [{ prompt: 'Hello' }, 400, '"prompt"'],
  [{ prompt: [{ role: 'user', content: [{ type: 'text' }] }] }, 400, '"prompt.0.content.0.text"'],
  [
    { prompt: [{ role: 'user', content: [{ type: 'file', mediaType: 'image/png', data: { url: '?' } }] }] },
    400,
    'data',
  ],
  [{ maxOutputTokens: -1 }, 400, '"maxOutputTokens"'],
  [{ model: 'gpt-1' }, 422, 'gpt-1'],
])('the route refuses %j', async (change, status, cause) => {
  const hop = await startHop()
  const answer = await hop.ada.json('language-model', { model: MODELS.openai, prompt: HELLO, ...change })
  expect(answer).toMatchObject({ status, body: { error: expect.stringContaining(cause) } })
  expect(hop.sent).toEqual([])
})

const API_WORKER = { fetch: expect.unreachable }

test.each([
  [{ API_WORKER }, 'openai', undefined, 'pass authToken, or set APP_OWNER_JWT'],
  [{ API_WORKER, APP_OWNER_JWT: 'a' }, 'openai', { authToken: '' }, 'authToken is empty'],
  [{ API_WORKER }, 'openai', { authToken: 'Bearer a' }, 'bare token'],
  [{ APP_OWNER_JWT: 'a' }, 'openai', undefined, 'set API_WORKER or API_WORKER_URL'],
  [{ APP_OWNER_JWT: 'a', API_WORKER_URL: 'gateway' }, 'openai', undefined, 'API_WORKER_URL must be'],
  [{ APP_OWNER_JWT: 'a', API_WORKER: 'gateway' }, 'openai', undefined, 'needs a fetch method'],
  [{ API_WORKER, APP_OWNER_JWT: 'a' }, 'google', undefined, '"google" is no provider'],
])('createDeepSpaceAI names what is wrong with %j, %s, %j', (env, provider, options, cause) => {
  expect(() => createDeepSpaceAI(env, provider, options)).toThrow(cause)
})
