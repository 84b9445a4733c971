import { AIService, Provider } from 'turnwire/gateway'
import { sqliteStore } from 'turnwire/sqlite'
import { onTestFinished } from 'vitest'
import { SECRET, sign } from './chat-server.js'

/** A provider with these methods. */
export function providerWith(methods, options = {}) {
  return Object.assign(new (class extends Provider {})({ id: 'test', ...options }), methods)
}

/** The real gateway on SQLite, closed when the test ends. `logs` holds what was logged. */
export function startGateway({ models = [], ...options } = {}) {
  const logs = []
  const log = (message, fields) => logs.push({ message, ...fields })
  const store = options.store ?? sqliteStore(':memory:')
  const ai = new AIService({ auth: { secret: SECRET }, logger: { warn: log, error: log }, ...options, store })
  ai.use(models)
  onTestFinished(async () => {
    await ai.close()
    if (!options.store) await store.close()
  })
  const as = (userId, role = undefined) => callerOf(ai, userId, role)
  return { ai, store, logs, as, ada: as('ada'), bob: as('bob') }
}

/** Paths are below `/v1/ai/`. A request with no body is a GET. */
function callerOf(ai, userId, role) {
  const token = () => sign({ sub: userId, role })
  async function request(path, body = undefined, init = {}) {
    const headers = { authorization: `Bearer ${await token()}`, ...init.headers }
    const text = typeof body === 'string' ? body : JSON.stringify(body)
    const method = body === undefined ? 'GET' : 'POST'
    return ai.fetch(new Request(`http://gateway.test/v1/ai/${path}`, { method, body: text, ...init, headers }))
  }
  async function json(path, body = undefined) {
    const response = await request(path, body)
    return { status: response.status, body: await response.json() }
  }
  return { token, request, json }
}
