import { DefaultChatTransport, readUIMessageStream, tool } from 'ai'
import { mockModel } from 'turnwire/mock'
import { appendMessage, getChat } from 'turnwire/server'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { startServer } from '../support/chat-server.js'
import { createGate } from '../support/gate.js'
import { collect, overlayOf, tail } from '../support/sse.js'

const withTool = (execute) => () => ({ find: tool({ inputSchema: z.object({ q: z.string() }), execute }) })
const find = (q, toolCallId = undefined) => ({ tool: 'find', input: { q }, toolCallId })
const said = ({ options }) =>
  options.prompt.map(({ role, content }) => `${role}: ${content[0].text ?? content[0].type ?? content}`)

it('stores the pair under the ids that the client knows, with the parts that it saw', async () => {
  const { ada, store } = startServer({
    replies: [['Looking.', find('a')], 'Found it.'],
    tools: withTool(() => ({ at: new Date(0) })),
  })
  const chatId = await ada.newChat()
  const seen = await ada.ask(chatId, 'Find a', { userMessageId: 'u1', modelId: 'second' })
  expect(seen.parts.map((part) => part.type)).toEqual(['text', 'tool-invocation', 'step-start', 'text'])
  const [question, answer] = await ada.rows(chatId)
  expect(question).toMatchObject({ recordId: 'u1', role: 'user', content: 'Find a' })
  expect(answer).toMatchObject({
    recordId: seen.id,
    role: 'assistant',
    content: 'Looking.Found it.',
    status: 'complete',
  })
  expect(answer.parts).toStrictEqual(seen.parts)
  expect(await getChat(store, chatId, 'ada')).toMatchObject({ title: 'Find a', model: 'second' })
})

it('writes nothing while it streams, and says finish only after the commit', async () => {
  const gate = createGate()
  const { ada } = startServer({ replies: [['Hi', { stall: gate }]] })
  const chatId = await ada.newChat()
  const response = await ada.post(chatId, 'Hello')
  const stream = tail(response)
  expect(await stream.until('"Hi"')).toContain(`{"type":"start","messageId":"${response.headers.get('x-asst-id')}"}`)
  expect(await ada.rows(chatId)).toEqual([])
  gate.open()
  await stream.until('"type":"finish",')
  expect(await ada.rows(chatId)).toHaveLength(2)
  expect(await stream.rest()).toMatch(/"usage":.*\n\ndata: \[DONE\]\n\n$/)
})

it('gives the model the system prompt and whole pairs, each call followed by its result', async () => {
  const system = ({ userId, role }) => `For ${userId}, a ${role}`
  const { ada, store, calls } = startServer({
    system,
    replies: [[find('a')], 'Found.', 'Fine.'],
    tools: withTool(() => 4),
  })
  const chatId = await ada.newChat()
  await appendMessage(store, { id: 'lone', chatId, userId: 'ada', role: 'user', content: 'Never answered' })
  await ada.ask(chatId, 'One')
  await ada.ask(chatId, 'Two')
  expect(said(calls.at(-1))).toEqual([
    'system: For ada, a member',
    'user: One',
    'assistant: tool-call',
    'tool: tool-result',
    'assistant: Found.',
    'user: Two',
  ])
})

it('makes a model for the caller when it is given as a function', async () => {
  const { ada } = startServer({
    models: { mine: ({ userId, authToken }) => mockModel(`${userId} ${authToken.split('.').length}`) },
  })
  expect((await ada.ask(await ada.newChat(), 'Hi')).content).toBe('ada 3')
})

it.each([false, true])('with sendReasoning %s sends and shows reasoning accordingly', async (sendReasoning) => {
  const { ada } = startServer({ sendReasoning, replies: [[{ reasoning: 'hmm' }, 'Yes']] })
  const stream = await (await ada.post(await ada.newChat(), 'Well?')).text()
  const stored = JSON.stringify(await ada.list('ai-messages'))
  expect([stream.includes('hmm'), stored.includes('hmm')]).toEqual([sendReasoning, sendReasoning])
})

describe('tools', () => {
  const resultsOf = ({ parts }) => parts.filter((part) => part.toolInvocation).map((part) => part.toolInvocation.result)

  it('report rejected input and a throw to client and model, and the turn goes on', async () => {
    const fail = () => Promise.reject(new Error('No index, key sk-abcdef123456'))
    const { ada, calls } = startServer({ replies: [[find(4), find('a')], 'Sorry.'], tools: withTool(fail) })
    const stream = await (await ada.post(await ada.newChat(), 'Go')).text()
    expect(stream).toMatch(/"tool-input-error".*Invalid input/)
    expect(stream).toMatch(/"tool-output-error".*No index, key \[redacted\]/)
    expect(stream).toContain('"type":"finish"')
    expect(calls[1].results).toMatchObject([{ result: { success: false } }, { result: { success: false } }])
  })

  it('keep two results apart when two steps use one call id', async () => {
    const { ada } = startServer({
      replies: [[find('a', 'call_0')], [find('b', 'call_0')], 'Done.'],
      tools: withTool(({ q }) => q),
    })
    const chatId = await ada.newChat()
    await ada.ask(chatId, 'Go')
    expect(resultsOf((await ada.rows(chatId))[1])).toEqual(['a', 'b'])
  })

  it.each([undefined, '', 'a\u0000b', '\ud83d'])('may return %j', async (value) => {
    const { ada } = startServer({ replies: [[find('a')], 'Done.'], tools: withTool(() => value) })
    const chatId = await ada.newChat()
    const seen = await ada.ask(chatId, 'Go')
    expect([resultsOf(seen), resultsOf((await ada.rows(chatId))[1])]).toEqual([[value ?? null], [value ?? null]])
  })

  it('leave no call unanswered, also one that has nothing to run it', async () => {
    const { ada } = startServer({ replies: [[find('a')]], tools: withTool(undefined) })
    expect(resultsOf(await ada.ask(await ada.newChat(), 'Go'))).toMatchObject([{ success: false }])
  })

  it('stop after maxSteps, and the answer says so', async () => {
    const { ada, calls } = startServer({ maxSteps: 3, replies: [[find('a')]], tools: withTool(() => 1) })
    const { parts } = await ada.ask(await ada.newChat(), 'Go')
    expect([calls.length, parts.at(-1)]).toEqual([3, { type: 'data', name: 'cutoff', data: { reason: 'max-steps' } }])
  })
})

describe('the title', () => {
  it.each([
    ['  Two\n\tlines ', 'Two lines'],
    [`${'x'.repeat(59)}👩‍👩‍👧 and more`, `${'x'.repeat(59)}👩‍👩‍👧…`],
    [`${'x'.repeat(60)}🇯🇵`, `${'x'.repeat(60)}…`],
  ])('comes from the first message %j', async (content, title) => {
    const { ada, store } = startServer()
    const chatId = await ada.newChat()
    await ada.ask(chatId, content)
    await ada.ask(chatId, 'A second message')
    expect((await getChat(store, chatId, 'ada')).title).toBe(title)
  })

  it('is not overwritten after a rename during the first answer', async () => {
    const gate = createGate()
    const { ada, store } = startServer({ replies: [['Hi', { stall: gate }]] })
    const chatId = await ada.newChat()
    const response = await ada.post(chatId, 'Hello')
    await ada.json('PATCH', `/api/ai/chats/${chatId}`, { title: 'Mine' })
    gate.open()
    await overlayOf(response)
    expect((await getChat(store, chatId, 'ada')).title).toBe('Mine')
  })
})

it("is read by the AI SDK's own client, live and from the stored row", async () => {
  const options = {
    sendReasoning: true,
    replies: [
      [{ reasoning: 'Hm.' }, 'Looking.', find('a', 'c1')],
      ['Found', { finish: 'length' }],
    ],
    tools: withTool(() => 4),
  }
  const { ada, store } = startServer(options)
  const chatId = await ada.newChat()
  for (const user of [ada, startServer({ store, limits: { turnLogMs: 1, leaseMs: 100 } }).ada]) {
    if (user !== ada)
      await expect.poll(async () => (await user.list('ai-turns')) && store.list('_turn-logs')).toEqual([])
    const transport = new DefaultChatTransport({ fetch: () => user.post(chatId, 'Go', { userMessageId: 'u1' }) })
    const stream = await transport.sendMessages({ chatId, messages: [], trigger: 'submit-message' })
    const message = (await collect(readUIMessageStream({ stream, terminateOnError: true }))).at(-1)
    expect(message.id).toBe((await ada.rows(chatId))[1].recordId)
    expect(message.parts.filter((part) => part.type !== 'step-start')).toMatchObject([
      { type: 'reasoning', text: 'Hm.' },
      { type: 'data-thought' },
      { type: 'text', text: 'Looking.' },
      { type: 'tool-find', toolCallId: 'c1', state: 'output-available', input: { q: 'a' }, output: 4 },
      { type: 'text', text: 'Found' },
      { type: 'data-cutoff', data: { reason: 'length' } },
    ])
  }
})
