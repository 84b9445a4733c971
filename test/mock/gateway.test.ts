import { setupServer } from 'msw/node'
import { createAIClient } from 'turnwire/gateway'
import { createMockHandlers, createMockServer, mockModel } from 'turnwire/mock'
import { getChat, loadMessages } from 'turnwire/server'
import { describe, expect, it, onTestFinished } from 'vitest'
import { improvise } from '../../src/mock/improvise/improvise.js'
import { overlayOf } from '../support/sse.js'

const ORIGIN = 'http://chat.test'
const quick = () => mockModel({ pace: { delayMs: 0 } })

function start(options = {}) {
  const server = createMockServer({ logger: { warn() {}, error() {} }, ...options })
  onTestFinished(() => server.close())
  return server
}

async function signIn(server, user = 'demo') {
  const send = (path, body, headers) =>
    server.fetch(new Request(ORIGIN + path, { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) }))
  const { token } = await (await send('/api/auth/token', { user }, {})).json()
  const request = (path, body = undefined) => send(path, body, { authorization: `Bearer ${token}` })
  const json = async (path, body = undefined) => (await request(path, body)).json()
  const chatId = (await json('/api/ai/chats', {})).chat.id
  const post = (content, modelId = undefined) =>
    request('/api/ai/chat', { chatId, userMessageId: crypto.randomUUID(), content, modelId })
  const fetch = (url, init) => server.fetch(new Request(url, init))
  return {
    token,
    chatId,
    request,
    json,
    post,
    ask: async (content, modelId = undefined) => overlayOf(await post(content, modelId)),
    credits: async () => (await json('/api/mock/balance')).credits,
    ai: createAIClient({ baseUrl: ORIGIN, getAuthToken: () => token, fetch }),
  }
}

describe('the balance', () => {
  it("falls by the turn's tokens for the caller alone, and is copied to a record that only they can read", async () => {
    const server = start({ model: mockModel('Hello'), credits: 5 })
    const [ada, bob] = [await signIn(server, 'ada'), await signIn(server, 'bob')]
    expect(await ada.ask('Hi')).toMatchObject({ status: 'done', content: 'Hello' })
    const { records } = await ada.json('/api/records/turnwire-balances')
    expect(records[0].data.credits).toBeLessThan(5)
    expect(records[0].data.credits).toBe(await ada.credits())
    expect((await bob.json('/api/records/turnwire-balances')).records).toEqual([])
    expect(await bob.credits()).toBe(5)
    expect((await ada.request('/api/records/turnwire-balances', { data: { credits: 9 } })).status).toBe(403)
  })

  it('refuses turns and pictures once it is spent, until it is topped up', async () => {
    const user = await signIn(start({ model: mockModel('Hello'), credits: 0.000001 }))
    expect((await user.ask('The last one')).status).toBe('done')
    expect(JSON.stringify(await user.ask('One more'))).toContain('Your credit is used up')
    await expect(user.ai.image_create({ prompt: 'a cat' })).rejects.toMatchObject({ status: 402 })
    const topUps = [1, 2].map(() => user.json('/api/mock/balance', { credits: 2 }))
    expect(await Promise.all(topUps)).toEqual([{ credits: 2 }, { credits: 2 }])
    expect((await user.ask('One more')).status).toBe('done')
  })

  it('refuses an amount that is none, and a caller with no token', async () => {
    const server = start()
    expect((await (await signIn(server)).json('/api/mock/balance', { credits: -1 })).error).toContain('"credits"')
    expect((await server.fetch(new Request(`${ORIGIN}/api/mock/balance`))).status).toBe(401)
    expect(() => createMockServer({ credits: Number.NaN })).toThrow('"credits" needs a number')
  })

  it.each([[{ model: mockModel('Hello') }], [{ models: { own: mockModel('Hello') } }]])(
    "does not hold up a test's own model",
    async (options) => {
      const user = await signIn(start(options))
      await user.json('/api/mock/balance', { credits: 0 })
      expect((await user.ask('Hi')).content).toBe('Hello')
      expect(await user.credits()).toBe(0)
    },
  )
})

describe('the default models', () => {
  it('are billed, are still listed as mocks, and the small one compacts', async () => {
    const server = start()
    const user = await signIn(server)
    const { models } = await user.json('/api/ai/models')
    expect(models.map(({ provider }) => provider)).toEqual(Array(8).fill('mock'))
    for (const take of [1, 2, 3])
      expect((await user.ask(`Who am I? ${take} ${'word '.repeat(200)}`, 'mock-small')).status).toBe('done')
    expect((await getChat(server.store, user.chatId, 'demo')).compactedSummary).toContain('The user said')
    expect(await user.credits()).toBeLessThan(1000)
  })

  it('answer at /v1/ai through the msw handlers', async () => {
    const server = start({ model: mockModel('Hello') })
    const { token } = await signIn(server)
    const network = setupServer(...createMockHandlers(server))
    network.listen({ onUnhandledRequest: 'error' })
    onTestFinished(() => network.close())
    const ai = createAIClient({ baseUrl: 'http://localhost', getAuthToken: () => token })
    expect((await ai.models()).items.at(-1)).toMatchObject({ id: 'mock-image', modalities: ['image'] })
    expect((await ai.text({ prompt: 'Hi' })).parts).toContainEqual(expect.objectContaining({ text: 'Hello' }))
  })
})

describe('pictures', () => {
  const svgOf = ({ url }) => atob(url.replace('data:image/svg+xml;base64,', ''))

  async function draw({ ai }, input) {
    const { job_id, status } = await ai.image_create({ model: 'mock-image', ...input })
    const statuses = new Set([status])
    await expect.poll(async () => [...statuses.add((await ai.image_result({ job_id })).status)]).toContain('succeeded')
    const { parts } = (await ai.image_result({ job_id })).result
    return { statuses: [...statuses], svgs: parts.filter(({ type }) => type === 'file').map(svgOf) }
  }

  it('come from a background job, follow the prompt, hold none of its text, and are charged each', async () => {
    const user = await signIn(start())
    const [red, again, blue, hostile, tall] = await Promise.all(
      [
        { prompt: 'a red house at noon' },
        { prompt: 'a red house at noon' },
        { prompt: 'a blue house at noon' },
        { prompt: '"/><script>alert(1)</script> constructor 猫' },
        { prompt: 'a boat', ratio: '1:2', count: 2 },
      ].map((input) => draw(user, input)),
    )
    expect(red.statuses).toEqual(['queued', 'running', 'succeeded'])
    expect(again.svgs).toEqual(red.svgs)
    expect([red, blue].map(({ svgs }) => /#d9483f|#3f74d9/.exec(svgs[0])[0])).toEqual(['#d9483f', '#3f74d9'])
    expect(hostile.svgs[0]).not.toMatch(/script|alert|constructor|NaN|undefined/)
    expect(new Set(tall.svgs).size).toBe(2)
    expect(tall.svgs[0]).toContain('width="480" height="960"')
    await expect.poll(user.credits).toBe(999.76)
  })

  it.each([{ ratio: 'wide' }, { ratio: '9:1' }, { count: 5 }])('are refused for %j, at no cost', async (input) => {
    const user = await signIn(start())
    await expect(user.ai.image_create({ prompt: 'a cat', ...input })).rejects.toMatchObject({
      status: 400,
      message: expect.stringContaining(Object.keys(input)[0]),
    })
    expect(await user.credits()).toBe(1000)
  })

  it('are stored with the answer that asked, and never sent to the model', async () => {
    const prompts = []
    const replies = (call) => {
      prompts.push(JSON.stringify(call.options.prompt))
      return improvise(call)
    }
    const server = start({ model: mockModel({ replies }), context: { toolResultCap: 200 } })
    const user = await signIn(server)
    expect((await user.ask('Draw a lighthouse at night')).content).toContain('“a lighthouse at night”')
    await user.ask('Thanks')
    const [, answer] = await loadMessages(server.store, user.chatId, 'demo')
    expect(svgOf(answer.parts.find(({ type }) => type === 'file'))).toMatch(/^<svg /)
    expect(prompts.map((prompt) => prompt.includes('base64'))).toEqual([false, false, false])
    await expect.poll(user.credits).toBe(999.96)
  })

  it('are left out of an answer that was stopped while it waited', async () => {
    const server = start({ model: quick() })
    const user = await signIn(server)
    const response = await user.post('Draw a cat')
    let seen = ''
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      seen += text
      if (text.includes('tool-input-available'))
        await user.request(`/api/ai/turns/${response.headers.get('x-asst-id')}/stop`, {})
    }
    const [, answer] = await loadMessages(server.store, user.chatId, 'demo')
    expect([answer.status, answer.parts.map(({ type }) => type)]).toEqual(['stopped', ['tool-invocation']])
    expect(seen).not.toContain('base64')
  })
})
