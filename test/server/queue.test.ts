import { expect, it } from 'vitest'
import { startServer } from '../support/chat-server.js'

async function start(options = {}) {
  const setup = startServer(options)
  const chatId = await setup.ada.newChat()
  const path = (id) => `/api/ai/chats/${chatId}/queue/${id}`
  return {
    ...setup,
    chatId,
    path,
    put: (id, content) => setup.ada.json('PUT', path(id), { content }),
    waiting: async () => (await setup.ada.list('ai-queue')).records.map(({ data }) => data),
    send: (id, content) => setup.ada.post(chatId, content, { userMessageId: id, queued: 'next' }),
  }
}

it('keeps messages in order through a change, up to the limit, until their chat is deleted', async () => {
  const { ada, chatId, put, waiting } = await start({ limits: { queuedMessages: 2 } })
  await put('a', 'One')
  await put('b', 'a\u0000b \ud83d')
  expect(await put('c', 'Three')).toMatchObject({ status: 409, error: 'At most 2 messages can wait in a chat.' })
  await put('a', 'Uno')
  expect((await waiting()).map(({ content }) => content)).toEqual(['Uno', 'a\u0000b \ud83d'])
  await ada.json('DELETE', `/api/ai/chats/${chatId}`)
  expect(await waiting()).toEqual([])
})

it('makes one turn of a message that two clients send, and none of one that was changed or removed', async () => {
  const { ada, path, put, send, waiting, calls } = await start()
  await put('a', 'One')
  await put('b', 'Two')
  for (let n = 0; n < 2; n++) expect((await ada.json('DELETE', path('b'))).status).toBe(200)
  expect([(await send('a', 'Older')).status, (await send('b', 'Two')).status]).toEqual([409, 409])
  const both = await Promise.all([send('a', 'One'), send('a', 'One')])
  await Promise.all(both.map((response) => response.text()))
  expect([calls.length, await waiting()]).toEqual([1, []])
  expect(await put('a', 'Late')).toMatchObject({ status: 409, sent: 'One' })
})

it('keeps a message whose turn fails, and lets neither it nor the next go out', async () => {
  const { put, send, waiting, calls } = await start({ replies: [[{ error: 'Down' }]] })
  await put('a', 'One')
  await put('b', 'Two')
  await (await send('a', 'One')).text()
  expect(await waiting()).toMatchObject([{ content: 'One', returned: true }, { returned: true }])
  expect([(await send('a', 'One')).status, (await send('b', 'Two')).status, calls.length]).toEqual([409, 409, 1])
})

it("is closed to other users, and to the owner's own writes through the records routes", async () => {
  const { ada, bob, chatId, path, put, waiting } = await start()
  const { record } = await put('a', 'One')
  const recordPath = `/api/records/ai-queue/${record.recordId}`
  const tries = await Promise.all([
    bob.json('PUT', path('a'), { content: 'Mine' }),
    bob.json('DELETE', path('a')),
    bob.post(chatId, 'One', { userMessageId: 'a', queued: 'now' }),
    ada.json('POST', '/api/records/ai-queue', { data: { chatId, content: 'Two' } }),
    ada.json('PATCH', recordPath, { data: { content: 'Two' } }),
  ])
  expect(tries.map(({ status }) => status)).toEqual([404, 404, 404, 403, 403])
  expect([(await bob.list('ai-queue')).records, await waiting()]).toMatchObject([[], [{ content: 'One' }]])
})

it('refuses bad input, and names the cause', async () => {
  const { ada, path, waiting } = await start()
  for (const [id, body, code, cause] of [
    ['a', '{', 'invalid_json', 'JSON'],
    ['a', {}, 'invalid_request', 'content'],
    ['a', { content: ' \n' }, 'invalid_request', 'blank'],
    ['a', { content: 'x'.repeat(100_001) }, 'content_too_long', '100,000'],
    ['a', { content: 'Hi', modelId: 1 }, 'invalid_request', 'modelId'],
    ['a', { content: 'Hi', fileIds: ['none'] }, 'file_missing', 'file'],
    ['a%20b', { content: 'Hi' }, 'invalid_request', 'userMessageId'],
  ]) {
    expect(await ada.json('PUT', path(id), body)).toMatchObject({ code, error: expect.stringContaining(cause) })
  }
  expect(await waiting()).toEqual([])
})
