import { beforeAll, expect, inject, test } from 'vitest'
import { tail } from '../support/sse.js'
import { newApp, start } from './app.js'
import { run } from './commands.js'

const app = newApp('express')

beforeAll(() => run(app, 'npm install', inject('tarball')))

test('behind express.json() and compression, each delta arrives when it is sent', async () => {
  const { url } = await start(app, 'node server.js')
  const headers = { 'content-type': 'application/json', 'accept-encoding': 'gzip' }
  const post = (path, body) => fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) })
  const { chat } = await (await post('/api/ai/chats', {})).json()

  // The longest message, which is over the default limit of express.json().
  const content = 'é'.repeat(100_000)
  const stream = tail(await post('/api/ai/chat', { chatId: chat.recordId, userMessageId: 'u1', content }))
  expect(await stream.until('Before')).not.toContain('After')
  const released = await post('/release', { word: 'mine' })
  expect(await stream.rest()).toContain('After')

  // The app's own routes still have both.
  expect(released.headers.get('content-encoding')).toBe('gzip')
  expect(await released.json()).toEqual({ word: 'mine' })
})

test('behind a parser that keeps no bytes, a request is refused with the reason', async () => {
  const { url } = await start(app, 'node server.js --plain-parser')
  const headers = { 'content-type': 'application/json' }
  const response = await fetch(`${url}/api/ai/chats`, { method: 'POST', headers, body: '{"title":"Not lost"}' })
  expect(response.status).toBe(400)
  expect((await response.json()).error).toMatch(/body parser/)
})
