import { generateText } from 'ai'
import { AnthropicProvider, readyModels } from 'turnwire/gateway'
import { ALLOWED_MODELS, createDeepSpaceAI, DEFAULT_MODEL } from 'turnwire/server'
import { expect, test } from 'vitest'
import { KEYS, MODELS, startHop } from './hop-support.js'

const messages = [{ role: 'user', content: 'Hello' }]
const completion = {
  choices: [{ index: 0, message: { role: 'assistant', content: 'Hi.' }, finish_reason: 'stop' }],
  usage: { prompt_tokens: 1000, completion_tokens: 10, prompt_tokens_details: { cached_tokens: 900 } },
}
const upstream = async () => Response.json(completion)

test('the ready models are all of ALLOWED_MODELS, and the default one answers a request that names none', async () => {
  const { ada, sent } = await startHop()
  const { items } = (await ada.json('models')).body
  expect(items.map(({ id }) => id)).toEqual(Object.keys(ALLOWED_MODELS))
  for (const { modalities } of items) expect(modalities).toEqual(['text', 'stream', 'openai'])
  await ada.json('text', { prompt: 'Hello' })
  expect(sent[0].body.model).toBe(DEFAULT_MODEL)
})

test.each(Object.keys(ALLOWED_MODELS))('%s answers text and stream, and each is charged', async (model) => {
  const { ada, charges } = await startHop()
  expect(JSON.stringify((await ada.json('text', { model, prompt: 'Hello' })).body.parts)).toContain('They talked')
  expect(await (await ada.request('stream', { model, prompt: 'Hello' })).text()).toContain('"text-delta"')
  const metadata = { model, usage: expect.objectContaining({ cached_tokens: 0 }) }
  expect((await charges('ada')).map((charge) => charge.metadata)).toEqual([metadata, metadata])
})

test.each([
  ['anthropic', 'https://api.anthropic.com/v1', 100 * 3 + 900 * 0.3 + 10 * 15],
  ['openai', 'https://api.openai.com/v1', 100 * 2.5 + 900 * 0.25 + 10 * 15],
  ['cerebras', 'https://api.cerebras.ai/v1', 358],
])('chat/completions passes through to %s, and cached tokens are paid once', async (provider, base, cost) => {
  const { ada, sent, spent } = await startHop({ upstream })
  expect((await ada.json('chat/completions', { model: MODELS[provider], messages })).body).toEqual(completion)
  expect(sent).toMatchObject([
    { url: `${base}/chat/completions`, headers: { authorization: `Bearer key-of-${provider}` } },
  ])
  expect(await spent('ada')).toBe(cost)
})

test('a base URL in the env and a price of your own replace the defaults', async () => {
  const env = { ...KEYS, CEREBRAS_BASE_URL: 'https://proxy.test/v2/' }
  const hop = await startHop({ upstream, env, prices: { 'gpt-oss-120b': { input: 2, cachedInput: 1, output: 10 } } })
  await hop.ada.json('chat/completions', { model: MODELS.cerebras, messages })
  await generateText({ model: hop.model('cerebras'), messages })

  expect(hop.sent.map(({ url }) => url)).toEqual(Array(2).fill('https://proxy.test/v2/chat/completions'))
  expect(await hop.spent('ada')).toBe(2 * (100 * 2 + 900 + 10 * 10))
})

test('a ready provider serves further models, at the price that it is given', async () => {
  const usage = { input_tokens: 5, output_tokens: 2 }
  const fetch = async () => Response.json({ type: 'message', content: [], stop_reason: 'end_turn', usage })
  const anthropic = new AnthropicProvider({ fetch, prices: { 'claude-next': { input: 10, output: 100 } } })
  const hop = await startHop({ models: [anthropic.model({ id: 'claude-next', name: 'Claude Next' })] })
  await generateText({ model: createDeepSpaceAI(hop.env, 'anthropic')('claude-next'), messages })
  expect(await hop.spent('owner')).toBe(250)
})

test.each([
  [{}, 'OPENAI_API_KEY'],
  [{ ...KEYS, OPENAI_BASE_URL: 'proxy' }, 'OPENAI_BASE_URL'],
])('a missing key or a bad base URL is named, and costs nothing', async (env, variable) => {
  const hop = await startHop({ env })
  await expect(generateText({ model: hop.model('openai'), messages, maxRetries: 0 })).rejects.toThrow(variable)
  expect(hop.sent).toEqual([])
  expect(await hop.spent('ada')).toBe(0)
})

test('a price that is negative, partial or for an unknown model is refused', () => {
  expect(() => readyModels({ prices: { 'gpt-5.4': { input: -1, output: 1 } } })).toThrow('The price of "gpt-5.4"')
  expect(() => readyModels({ prices: { 'gpt-5.4': { input: 1 } } })).toThrow('The price of "gpt-5.4"')
  expect(() => readyModels({ prices: { 'gpt-54': { input: 1, output: 1 } } })).toThrow('"gpt-54"')
})

const prompt = [{ role: 'user', content: [{ type: 'text', text: 'Hello' }] }]
const vendorTool = (id) => ({ prompt, tools: [{ type: 'provider', id, name: 'tool', args: {} }] })
const withOption = (openai) => ({ prompt, providerOptions: { openai } })
const file = { type: 'file', mediaType: 'application/pdf' }

test.each([
  ['serviceTier', 'language-model', withOption({ serviceTier: 'priority' })],
  ['previousResponseId', 'language-model', withOption({ previousResponseId: 'resp_1' })],
  ['openai.web_search', 'language-model', vendorTool('openai.web_search')],
  ['file-1', 'language-model', { prompt: [{ role: 'user', content: [{ ...file, data: 'file-1' }] }] }],
  ['file-2', 'text', { messages: [{ role: 'user', parts: [{ ...file, url: 'file-2' }] }] }],
  ['file-3', 'text', { messages: [{ role: 'user', parts: [{ ...file, url: 'data:application/pdf;base64,file-3' }] }] }],
  ['service_tier', 'chat/completions', { messages, service_tier: 'priority' }],
])('%s on %s is refused by name, unless extras are allowed', async (name, path, fields) => {
  const body = { model: MODELS.openai, ...fields }
  const strict = await startHop({ upstream })
  const refused = await strict.ada.json(path, body)
  expect(refused.status).toBe(400)
  expect(JSON.stringify(refused.body)).toContain(name)
  expect([strict.sent, await strict.spent('ada')]).toEqual([[], 0])

  const open = await startHop({ upstream, allowExtras: true })
  await (await open.ada.request(path, body)).text()
  expect(open.sent).toHaveLength(1)
})

test("a file's reference, which `ai` 7 would pass on, is refused by name", async () => {
  const { ada, sent } = await startHop({ upstream })
  const parts = [{ ...file, url: 'data:application/pdf;base64,AAAA', providerReference: { openai: 'file-4' } }]
  const refused = await ada.json('text', { model: MODELS.openai, messages: [{ role: 'user', parts }] })
  expect([refused.status, sent]).toEqual([400, []])
  expect(refused.body.error).toContain('providerReference')
})

test('a cheaper tier and a tool that the caller runs are no extras', async () => {
  const { ada, sent } = await startHop({ upstream })
  const body = { model: MODELS.openai, ...vendorTool('openai.apply_patch'), ...withOption({ serviceTier: 'flex' }) }
  await (await ada.request('language-model', body)).text()
  expect(sent[0].body).toMatchObject({ service_tier: 'flex', tools: [{ type: 'apply_patch' }] })
})
