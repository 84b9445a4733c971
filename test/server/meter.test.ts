import { mockModel } from 'turnwire/mock'
import { getChat } from 'turnwire/server'
import { describe, expect, it, vi } from 'vitest'
import { startServer } from '../support/chat-server.js'
import { createGate } from '../support/gate.js'
import { tail } from '../support/sse.js'

const LONG = 'A long question. '.repeat(100)
const usageIn = (stream) => JSON.parse(stream.match(/"usage":(\{.*?\})/)[1])

/** A dollar for each token in, and two for each token out. */
async function startChat({ replies = ['Noted.'], ...options } = {}) {
  const model = mockModel({ replies, contextWindow: 50_000, price: { input: 1e6, output: 2e6 } })
  const setup = startServer({ models: { model }, ...options })
  const chatId = await setup.ada.newChat()
  const compact = (user = setup.ada) => user.json('POST', `/api/ai/chats/${chatId}/compact`)
  return { ...setup, chatId, compact, chat: () => getChat(setup.store, chatId, 'ada') }
}

it('shows the reported context of the active branch, and the cost of all branches', async () => {
  const { ada, chatId, chat } = await startChat()
  const first = usageIn(await (await ada.post(chatId, LONG, { userMessageId: 'u1' })).text())
  const second = usageIn(await (await ada.post(chatId, 'Short', { userMessageId: 'u2', forks: 'u1' })).text())
  const costUsd = first.totalTokens + first.outputTokens + second.totalTokens + second.outputTokens
  expect(await chat()).toMatchObject({ contextTokens: second.totalTokens, contextWindow: 50_000, costUsd })
  await ada.json('POST', `/api/ai/chats/${chatId}/branch`, { messageId: 'u2', index: 0 })
  expect((await ada.list('ai-chats')).records[0].data).toMatchObject({ contextTokens: first.totalTokens, costUsd })
  expect((await ada.json('PATCH', `/api/records/ai-chats/${chatId}`, { data: { costUsd: 0 } })).status).toBe(403)
})

it('estimates a step that was stopped, and gives no cost for a model without a price', async () => {
  const { ada, chatId, chat } = await startChat({ replies: [['So far', { stall: Number.POSITIVE_INFINITY }]] })
  const response = await ada.post(chatId, LONG)
  await tail(response).until('So far')
  await ada.json('POST', `/api/ai/turns/${response.headers.get('x-asst-id')}/stop`)
  const { contextTokens, costUsd } = await chat()
  expect(Math.min(contextTokens, costUsd)).toBeGreaterThan(LONG.length / 4)

  const free = await startChat({ models: { model: mockModel('Hi') } })
  await free.ada.ask(free.chatId, 'Hi')
  expect(await free.chat()).not.toHaveProperty('costUsd')
})

describe('compacting now', () => {
  it('lowers the context, adds its cost, and has nothing to do a second time', async () => {
    const { ada, bob, chatId, chat, compact } = await startChat({ tools: () => ({}) })
    expect(await compact()).toEqual({ status: 200, ok: true, compacted: false })
    for (const question of [LONG, LONG, 'Last']) await ada.ask(chatId, question)
    const before = await chat()
    expect((await compact(bob)).status).toBe(404)
    expect((await compact()).compacted).toBe(true)
    const after = await chat()
    expect(after.contextTokens).toBeLessThan(before.contextTokens / 10)
    expect(after.costUsd).toBeGreaterThan(before.costUsd + LONG.length / 2)
    expect([(await compact()).compacted, await chat(), (await ada.rows(chatId)).length]).toEqual([false, after, 6])
  })

  it('tells of a failure, and keeps no summary of what was deleted meanwhile', async () => {
    const gate = createGate()
    const summarizer = vi.fn(() => gate.then(() => 'In short.')).mockRejectedValueOnce(new Error('a secret'))
    const { ada, chatId, chat, compact } = await startChat({ summarizer })
    for (const userMessageId of ['u1', 'u2']) await ada.ask(chatId, 'Hi', { userMessageId })
    expect(await compact()).toMatchObject({ status: 502, error: expect.not.stringContaining('secret') })
    const running = compact()
    await expect.poll(() => summarizer.mock.calls).toHaveLength(2)
    await ada.json('DELETE', '/api/records/ai-messages/u1')
    gate.open()
    expect([(await running).code, (await chat()).compactedSummary]).toEqual(['conflict', undefined])
  })

  it.each([
    [0, 503],
    [60_000, 200],
  ])('is aborted or awaited by a close with %i ms of grace', async (graceMs, status) => {
    const gate = createGate()
    const summarizer = vi.fn(() => gate.then(() => 'In short.'))
    const { ada, server, chatId, compact, logs } = await startChat({ summarizer })
    for (const question of ['One', 'Two']) await ada.ask(chatId, question)
    const running = compact()
    await expect.poll(() => summarizer.mock.calls).toHaveLength(1)
    const closed = server.close({ graceMs })
    expect((await ada.json('POST', '/api/ai/chats/another/compact')).status).toBe(503)
    if (graceMs > 0) gate.open()
    await closed
    expect([(await running).status, summarizer.mock.calls[0][1].signal.aborted, logs]).toEqual([status, !graceMs, []])
  })

  it('is refused during a turn', async () => {
    const { ada, chatId, compact } = await startChat({ replies: [[{ stall: Number.POSITIVE_INFINITY }]] })
    await ada.post(chatId, 'Hi')
    expect((await compact()).code).toBe('turn_in_progress')
  })
})

it.each([
  [true, ['reasoning', 'thought', 'text', 'reasoning', 'thought']],
  [false, ['text']],
])('with sendReasoning %s, times each run of reasoning that is shown', async (sendReasoning, expected) => {
  const replies = [[{ reasoning: 'Hm.' }, 'So.', { reasoning: 'But' }, { error: 'No.' }]]
  const { ada, chatId } = await startChat({ replies, sendReasoning })
  const { parts } = await ada.ask(chatId, 'Hi')
  expect(parts.map(({ name, type }) => name ?? type)).toEqual(expected)
  for (const { data } of parts.filter(({ name }) => name)) expect(data).toEqual({ ms: expect.any(Number) })
  expect((await ada.rows(chatId))[1].parts).toEqual(parts)
})

it('pins and unpins a chat for its owner alone, without making it recent', async () => {
  const { ada, bob, chatId, chat } = await startChat()
  const newer = await ada.newChat()
  const patch = async (user, body) => (await user.json('PATCH', `/api/ai/chats/${chatId}`, body)).status
  expect([await patch(bob, { pinned: true }), await patch(ada, { pinned: 1 }), await patch(ada, {})]).toEqual([
    404, 400, 400,
  ])
  await patch(ada, { pinned: true })
  const { records } = await ada.list('ai-chats', { orderBy: 'updatedAt' })
  expect(records).toMatchObject([{ recordId: chatId, data: { pinned: true } }, { recordId: newer }])
  await patch(ada, { pinned: false, title: 'Both' })
  expect([(await chat()).title, (await chat()).pinned]).toEqual(['Both', undefined])
})
