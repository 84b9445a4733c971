import { AIService, buildAssistantMessage, Ledger } from 'turnwire/gateway'
import { memoryStore } from 'turnwire/server'
import { describe, expect, test, vi } from 'vitest'
import { sign } from '../support/chat-server.js'
import { providerWith, startGateway } from '../support/gateway.js'

const ASK = { model: 'all', prompt: 'Hello' }
const CALLS = ['text', 'stream', 'video', 'chat/completions', 'image/create']

function start(options = {}) {
  const action = vi.fn()
  const names = ['text', 'stream', 'video', 'openai', 'image_create', 'image_fetch']
  const all = providerWith(Object.fromEntries(names.map((name) => [name, action])))
  const models = [
    all.model({ id: 'all', name: 'All', description: 'Does it all', bill: () => ({ amount_microcredits: 5 }) }),
    providerWith({ image_create: action }).model({ id: 'none', name: 'None' }),
  ]
  return { action, ...startGateway({ models, ...options }) }
}

/** The status and the code, once the body is known to have its route's shape. */
async function refusalOf(path, pending) {
  const response = await pending
  const { error, code } = await response.json()
  expect(error).toEqual(
    path === 'chat/completions' ? expect.objectContaining({ message: expect.any(String), code }) : expect.any(String),
  )
  return `${response.status} ${code}`
}

describe('refusals', () => {
  test.each([...CALLS, 'image/result', 'models'])('%s needs a valid token', async (path) => {
    const { ada, action } = start()
    const forged = await sign({ sub: 'ada' }, { secret: 'another secret' })
    for (const authorization of ['', `Bearer ${forged}`]) {
      const response = ada.request(path, path === 'models' ? undefined : ASK, { headers: { authorization } })
      expect(await refusalOf(path, response)).toBe('401 unauthorized')
    }
    expect(action).not.toHaveBeenCalled()
  })

  test.each(CALLS)('%s refuses before it asks the provider', async (path) => {
    const store = memoryStore()
    const { ada, action } = start({
      store,
      balance: new Ledger({ store }),
      limits: { bodyBytes: 200, requestsPerMinute: 7 },
    })
    const refused = (body) => refusalOf(path, ada.request(path, body))
    expect(await refused('{"model":')).toBe('400 invalid_json')
    expect(await refused({ ...ASK, model: 7 })).toBe('400 invalid_request')
    expect(await refused(ASK)).toBe('402 insufficient_balance')
    expect(await refused({ ...ASK, prompt: 'x'.repeat(200) })).toBe('413 body_too_large')
    expect(await refused({ ...ASK, model: 'constructor' })).toBe('422 unsupported_model')
    expect(await refused({ prompt: 'Hello' })).toBe('422 unsupported_model')
    expect(await refused({ ...ASK, model: 'none' })).toBe('422 unsupported_capability')
    expect(await refused(ASK)).toBe('429 rate_limited')
    expect(action).not.toHaveBeenCalled()
  })

  test('an unknown route or job is a 404', async () => {
    const { ada } = start()
    expect(await refusalOf('nope', ada.request('nope'))).toBe('404 not_found')
    expect(await refusalOf('image/result', ada.request('image/result', { job_id: 'nope' }))).toBe('404 not_found')
  })

  test("one user's rate limit leaves the others alone, and says when to come back", async () => {
    const { ada, bob } = start({ limits: { requestsPerMinute: 1 } })
    await ada.json('models')
    expect(Number((await ada.request('chat/completions', ASK)).headers.get('retry-after'))).toBeGreaterThan(0)
    expect((await bob.json('models')).status).toBe(200)
  })

  test('a page of a named origin can read them', async () => {
    const { ada } = start({ cors: 'http://app.test' })
    const { headers } = await ada.request('chat/completions', {}, { headers: { origin: 'http://app.test' } })
    expect(headers.get('access-control-allow-origin')).toBe('http://app.test')
  })
})

test('models lists what each provider defines, and nothing of its settings', async () => {
  const { ai, ada } = start()
  ai.use(providerWith({ createClient() {} }).model({ id: 'client', name: 'Client' }))
  ai.use(providerWith({}, { envKey: 'A_KEY', baseURL: 'http://127.0.0.1' }).model({ id: 'through', name: 'Through' }))
  expect((await ada.json('models')).body.items).toEqual([
    { id: 'all', name: 'All', description: 'Does it all', modalities: ['text', 'stream', 'image', 'video', 'openai'] },
    { id: 'none', name: 'None', description: '', modalities: [] },
    { id: 'client', name: 'Client', description: '', modalities: ['text', 'stream'] },
    { id: 'through', name: 'Through', description: '', modalities: ['openai'] },
  ])
})

test('a request that names no model gets the default for its route', async () => {
  const answer = (ctx) => buildAssistantMessage('', ctx)
  const provider = providerWith({ text: answer, video: answer })
  const models = [
    provider.model({ id: 'film', name: 'Film', default: ['video'] }),
    provider.model({ id: 'usual', name: 'Usual', default: true }),
  ]
  const { ada } = startGateway({ models })
  expect((await ada.json('video', {})).body.metadata.model).toBe('film')
  expect((await ada.json('text', {})).body.metadata.model).toBe('usual')
})

test('mistakes in the set-up are thrown at once', () => {
  const { ai } = start()
  expect(() => ai.use(providerWith({}).model({ id: 'all', name: 'Again' }))).toThrow('"all" is already in use')
  expect(() => ai.use(providerWith({}))).toThrow('provider.model(')
  expect(() => new AIService({ auth: { secret: 's' } })).toThrow('"store"')
  expect(() => new AIService({ store: memoryStore() })).toThrow('"auth"')
  expect(() => start({ limits: { bodyBytes: Number.NaN } })).toThrow('"bodyBytes"')
})

test("a page of a named origin may send the openai client's own headers", async () => {
  const { ada } = startGateway({ cors: 'https://app.test' })
  const asked = 'authorization,content-type,x-stainless-os'
  const headers = { origin: 'https://app.test', 'access-control-request-headers': asked }
  const response = await ada.request('chat/completions', undefined, { method: 'OPTIONS', headers })
  expect(response.headers.get('access-control-allow-headers')).toBe(asked)
})
