import { setupServer } from 'msw/node'
import { createMockHandlers, createMockServer, mockModel } from 'turnwire/mock'
import { expect, it, onTestFinished } from 'vitest'
import { overlayOf } from '../support/sse.js'

/** A new chat on the unscripted mock, reached through msw alone. */
async function openChat() {
  const server = createMockServer({ model: mockModel({ pace: { delayMs: 0 } }), credits: 10 })
  const network = setupServer(...createMockHandlers(server))
  network.listen({ onUnhandledRequest: 'error' })
  onTestFinished(async () => {
    network.close()
    await server.close()
  })
  const headers = {}
  const call = (method, path, body) => fetch(`http://127.0.0.1/api${path}`, { method, headers, body })
  const post = (path, data = {}) => call('POST', path, JSON.stringify(data))
  headers.authorization = `Bearer ${(await (await post('/auth/token')).json()).token}`
  const { chat } = await (await post('/ai/chats')).json()
  const ask = async (content, more = {}) =>
    overlayOf(await post('/ai/chat', { chatId: chat.id, userMessageId: crypto.randomUUID(), content, ...more }))
  return { call, post, ask, chatId: chat.id, store: server.store }
}

it('takes uploads, and says what the model was given', async () => {
  const { call, post, ask } = await openChat()
  const fileIds = []
  for (const [filename, text] of [
    ['my "notes".txt', 'Fail ```slowly```'],
    ['paper.pdf', '%PDF-1.4\n%%EOF'],
  ]) {
    const { fileId } = await (await post('/ai/files', { filename, size: text.length })).json()
    await call('PUT', `/ai/files/${fileId}/pieces/0`, new TextEncoder().encode(text))
    fileIds.push(fileId)
  }
  const { content } = await ask('', { fileIds })
  expect(content).toContain('I was given 2 attachments.')
  expect(content).toMatch(/notes.*\(text\/plain\)\n\n````\nFail ```slowly```\n````/)
  expect(content).toContain('**paper.pdf** (application/pdf)')
})

it.each([
  ['approve', 'I deleted “Buy milk”.', 0],
  ['deny', 'All right, I kept “Buy milk”.', 1],
])('asks before it deletes a task, and goes on after %j', async (decision, answer, left) => {
  const { post, ask, chatId, store } = await openChat()
  await ask('Add a task to buy milk')
  const { id } = (await ask('Delete the milk task')).parts.find(({ name }) => name === 'approval')
  await (await post(`/ai/chats/${chatId}/approvals/${id}`, { decision })).text()
  await expect.poll(async () => (await store.list('ai-messages')).at(-1).data.content).toContain(answer)
  expect(await store.list('tasks')).toHaveLength(left)
})

it('fills the meter, and compacts on request', async () => {
  const { post, ask, chatId, store } = await openChat()
  for (const take of [1, 2, 3]) await ask(`Write a long answer, take ${take}`)
  const meter = async () => (await store.list('ai-chats'))[0].data
  const before = await meter()
  expect([before.contextWindow, before.costUsd > 0]).toEqual([200_000, true])
  expect((await post(`/ai/chats/${chatId}/compact`)).status).toBe(200)
  expect((await meter()).contextTokens).toBeLessThan(before.contextTokens)
})
