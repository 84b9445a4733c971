import { DefaultChatTransport, readUIMessageStream, tool } from 'ai'
import { memoryStore } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { anthropic } from '../providers/stand-ins/anthropic.js'
import { gemini, UNSIGNED } from '../providers/stand-ins/gemini.js'
import { openaiChat } from '../providers/stand-ins/openai-chat.js'
import { openaiResponses } from '../providers/stand-ins/openai-responses.js'
import { createStandIn } from '../providers/stand-ins/stand-in.js'
import { startServer } from '../support/chat-server.js'
import { scratchFile } from '../support/scratch.js'
import { collect, overlayOf, tail } from '../support/sse.js'

const pay = (amount, toolCallId = undefined) => ({ tool: 'pay', input: { amount }, toolCallId })
const approvalsOf = ({ parts }) => parts.filter((part) => part.name === 'approval')
const statesOf = (answer) => approvalsOf(answer).map(({ data }) => data.state)
const resultsOf = ({ parts }) => parts.filter((part) => part.toolInvocation).map((part) => part.toolInvocation.result)
const NOT_RUN = { success: false, error: expect.stringContaining('not run') }
const streamOf = (user, { asstId }) => user.request('GET', `/api/ai/turns/${asstId}/stream`)

function payTool(more = {}) {
  const execute = vi.fn(({ amount }) => `paid ${amount}`)
  const inputSchema = z.object({ amount: z.number() })
  return { execute, tools: () => ({ pay: tool({ inputSchema, needsApproval: true, execute, ...more }) }) }
}

/** A chat whose first answer has been given. By default it waits for one payment. */
async function pause(options = {}) {
  const { execute, tools } = payTool()
  const replies = ({ results }) => (results.length > 0 ? 'Done.' : ['Paying.', pay(5)])
  const setup = startServer({ tools, replies, ...options })
  const chatId = await setup.ada.newChat()
  const paused = await setup.ada.ask(chatId, 'Pay', { userMessageId: 'u1' })
  const send = (decision, { at = 0, user = setup.ada, id = approvalsOf(paused)[at].id, ...more } = {}) =>
    user.json('POST', `/api/ai/chats/${chatId}/approvals/${id}`, { decision, ...more })
  async function decide(decision, more = {}) {
    const { turn } = await send(decision, more)
    return turn && overlayOf(await streamOf(more.user ?? setup.ada, turn))
  }
  const last = async () => (await setup.ada.rows(chatId)).at(-1)
  return { ...setup, execute, tools, replies, chatId, paused, send, decide, last }
}

it('holds a call through a restart, and then continues the same answer', async () => {
  const file = scratchFile()
  const { server, execute, tools, replies, chatId, paused, decide } = await pause({ store: sqliteStore(file) })
  expect([paused.status, statesOf(paused), execute.mock.calls]).toEqual(['done', ['pending'], []])
  await server.close()

  const { ada } = startServer({ store: sqliteStore(file), tools, replies })
  const answer = await decide('approve', { user: ada })
  expect([answer.content, statesOf(answer), resultsOf(answer)]).toEqual(['Paying.Done.', ['approved'], ['paid 5']])
  expect(await ada.rows(chatId)).toMatchObject([
    { id: 'u1' },
    { id: answer.id, parts: answer.parts, status: 'complete' },
  ])
})

it('runs a call once and with the arguments that it holds, though two servers are told at once', async () => {
  const { ada, store, execute, tools, replies, send, last } = await pause()
  const users = [ada, startServer({ store, tools, replies }).ada]
  const forged = { input: { amount: 500 }, args: { amount: 500 } }
  const receipts = await Promise.all([...users, ...users].map((user) => send('approve', { user, ...forged })))
  expect(receipts.map(({ status }) => status)).toEqual([200, 200, 200, 200])
  await expect.poll(last).toMatchObject({ content: 'Paying.Done.' })
  expect(await send('approve')).toEqual({ status: 200, ok: true })
  expect(await send('deny')).toMatchObject({ status: 409, code: 'conflict' })
  expect(execute.mock.calls.map(([input]) => input)).toEqual([{ amount: 5 }])
})

it('always allows a tool for one user, until that is revoked', async () => {
  const replies = ({ results }) => (results.length > 0 ? 'Done.' : [pay(1), pay(2)])
  const { ada, bob, chatId, decide } = await pause({ replies })
  expect(resultsOf(await decide('always'))).toEqual(['paid 1', 'paid 2'])
  expect(statesOf(await ada.ask(chatId, 'Again'))).toEqual([])
  expect(statesOf(await bob.ask(await bob.newChat(), 'Pay'))).toEqual(['pending', 'pending'])

  const [{ recordId, data }] = (await ada.list('ai-allowed-tools')).records
  expect([data.toolName, (await bob.list('ai-allowed-tools')).records]).toEqual(['pay', []])
  expect((await bob.json('POST', '/api/records/ai-allowed-tools', { data })).status).toBe(403)
  expect((await bob.json('DELETE', `/api/records/ai-allowed-tools/${recordId}`)).status).toBe(404)
  await ada.json('DELETE', `/api/records/ai-allowed-tools/${recordId}`)
  expect(statesOf(await ada.ask(chatId, 'Again'))).toEqual(['pending', 'pending'])
})

it.each([
  ['by default', undefined, ['records_delete']],
  ['with false', false, []],
  ['with names', ['user.current'], ['user_current']],
  ['with a function', ({ input }, { userId }) => userId === 'ada' && input.recordId === 'r', ['records_delete']],
])('chooses the calls that ask %s', async (_, approval, expected) => {
  const calls = [{ tool: 'records_delete', input: { collection: 'tasks', recordId: 'r' } }, { tool: 'user_current' }]
  const { paused } = await pause({ approval, tools: undefined, replies: [calls, 'Done.'] })
  const waiting = paused.parts.filter((part) => part.toolInvocation?.state === 'call')
  expect(waiting.map((part) => part.toolInvocation.toolName)).toEqual(expected)
})

it("honours a tool's own condition, its schema's dates, its progress and its output for the model", async () => {
  const { tools } = payTool({
    inputSchema: z.object({ amount: z.number(), on: z.iso.datetime().transform((text) => new Date(text)) }),
    needsApproval: ({ amount }) => amount > 10,
    async *execute({ on }) {
      yield 'working'
      yield on.getUTCFullYear()
    },
    toModelOutput: ({ output }) => ({ type: 'text', value: `in ${output}` }),
  })
  const calls = [1, 50].map((amount) => ({ tool: 'pay', input: { amount, on: '2031-01-01T00:00:00Z' } }))
  const setup = await pause({ tools, approval: false, replies: [calls, 'Done.'] })
  expect(resultsOf(setup.paused)).toEqual([2031, undefined])
  expect(resultsOf(await setup.decide('approve'))).toEqual([2031, 2031])
  expect(setup.calls[1].results.map(({ result }) => result)).toEqual(['in 2031', 'in 2031'])
})

it('keeps the result of an approved call when the model then fails, and reports a tool that throws', async () => {
  const { tools } = payTool({ execute: ({ amount }) => (amount === 1 ? 'paid' : Promise.reject(new Error('Broke.'))) })
  const { decide, last } = await pause({ tools, replies: [[pay(1), pay(2)], [{ error: 'No.' }]] })
  await decide('always')
  expect([(await last()).status, resultsOf(await last())]).toEqual([
    'error',
    ['paid', { success: false, error: 'Broke.' }],
  ])
})

it('ends the wait of an answer that is stopped', async () => {
  const wait = tool({ inputSchema: z.object({}), execute: () => new Promise(() => {}) })
  const { ada } = startServer({ tools: () => ({ ...payTool().tools(), wait }), replies: [[pay(1), { tool: 'wait' }]] })
  const chatId = await ada.newChat()
  const response = await ada.post(chatId, 'Pay')
  await tail(response).until('data-approval')
  await ada.json('POST', `/api/ai/turns/${response.headers.get('x-asst-id')}/stop`)
  const [, answer] = await ada.rows(chatId)
  expect([statesOf(answer), resultsOf(answer)[0]]).toEqual([['skipped'], NOT_RUN])
})

it('does not run a call again after its server died while running it', async () => {
  const store = memoryStore()
  let dead = false
  const transaction = (work) => (dead ? Promise.reject(new Error('gone')) : store.transaction(work))
  const execute = vi.fn(() => {
    dead = true
    return new Promise(() => {})
  })
  const { tools } = payTool({ execute })
  const { send, last } = await pause({ tools, store: { ...store, transaction }, limits: { leaseMs: 300 } })
  const { turn } = await send('approve')
  const user = startServer({ store, tools, limits: { leaseMs: 100 } }).ada
  await (await streamOf(user, turn)).text()
  expect(await send('approve', { user })).toEqual({ status: 200, ok: true })
  expect(await last()).toMatchObject({ content: 'Paying.', status: 'interrupted' })
  expect([resultsOf(await last())[0].success, execute.mock.calls.length]).toEqual([false, 1])
})

it('keeps the result of an approved call when its server dies right after it', async () => {
  const store = memoryStore()
  let dead = false
  const transaction = (work) => (dead ? Promise.reject(new Error('gone')) : store.transaction(work))
  function replies({ results }) {
    dead = results.length > 0
    return dead ? [{ stall: Number.POSITIVE_INFINITY }] : [pay(5)]
  }
  const { send, last } = await pause({ replies, store: { ...store, transaction }, limits: { leaseMs: 300 } })
  const { turn } = await send('approve')
  await (await streamOf(startServer({ store, limits: { leaseMs: 100 } }).ada, turn)).text()
  expect([(await last()).status, resultsOf(await last())]).toEqual(['interrupted', ['paid 5']])
})

it('does not call an approved call failed because its output for the model did', async () => {
  const { tools } = payTool({ toModelOutput: () => Promise.reject(new Error('Broke.')) })
  const { calls, logs, decide } = await pause({ tools })
  expect(resultsOf(await decide('approve'))).toEqual(['paid 5'])
  expect(calls[1].results).toMatchObject([{ result: expect.stringMatching(/^The tool ran/) }])
  expect(logs).toMatchObject([{ cause: 'Broke.' }])
})

it('ends the wait when a fork lands after it, because what it forked was deleted', async () => {
  const replies = ['Hello.', [pay(5)], ['So far', { stall: Number.POSITIVE_INFINITY }]]
  const { ada, chatId } = await pause({ replies })
  await ada.ask(chatId, 'Pay')
  const response = await ada.post(chatId, 'Edited', { forks: 'u1' })
  await tail(response).until('So far')
  await ada.json('DELETE', '/api/records/ai-messages/u1')
  await ada.json('POST', `/api/ai/turns/${response.headers.get('x-asst-id')}/stop`)
  const [, waiting, question] = await ada.rows(chatId)
  expect([statesOf(waiting), resultsOf(waiting), question.content]).toEqual([['skipped'], [NOT_RUN], 'Edited'])
})

it('keeps running turns, the queue and what is always allowed from the tools', async () => {
  const names = ['ai-turns', 'ai-queue', 'ai-allowed-tools', '_shelved-messages', '_ai-files']
  const queries = names.map((collection) => ({ tool: 'records_query', input: { collection } }))
  const { paused } = await pause({ tools: undefined, replies: [[{ tool: 'schema_list' }, ...queries], 'Done.'] })
  const [list, ...results] = resultsOf(paused)
  expect(list.data.collections.map(({ name }) => name)).toEqual(['ai-chats', 'ai-messages'])
  expect(results).toEqual(names.map((name) => ({ success: false, error: `There is no collection "${name}".` })))
})

it('waits on in a shelved branch, and keeps its place among the branches', async () => {
  const { ada, chatId, paused, send, decide, last } = await pause()
  const { id: messageId } = await ada.ask(chatId, '', { forks: paused.id })
  expect((await send('approve')).status).toBe(404)
  await ada.json('POST', `/api/ai/chats/${chatId}/branch`, { messageId, index: 0 })
  await decide('approve')
  expect(await last()).toMatchObject({ content: 'Paying.Done.', branch: { index: 0, count: 2 } })
})

it("is read by the AI SDK's own client, paused and continued", async () => {
  const { ada, chatId, send } = await pause()
  async function statesIn(fetch) {
    const stream = await new DefaultChatTransport({ fetch }).sendMessages({ messages: [] })
    const { parts } = (await collect(readUIMessageStream({ stream, terminateOnError: true }))).at(-1)
    return parts.filter(({ type }) => type === 'tool-pay').map(({ state }) => state)
  }
  expect(await statesIn(() => ada.post(chatId, 'Pay', { userMessageId: 'u1' }))).toEqual(['approval-requested'])
  const { turn } = await send('approve')
  expect(await statesIn(() => streamOf(ada, turn))).toEqual(['output-available'])
})

it('refuses another user and bad input, and goes on waiting', async () => {
  const { ada, bob, paused, execute, send, last } = await pause()
  const path = `/api/ai/chats/${await bob.newChat()}/approvals/${approvalsOf(paused)[0].id}`
  expect((await send('always', { user: bob })).status).toBe(404)
  expect((await bob.json('POST', path, { decision: 'approve' })).status).toBe(404)
  expect((await send('approve', { id: 'other' })).status).toBe(404)
  for (const decision of ['yes', true, undefined]) expect((await send(decision)).status).toBe(400)
  expect((await ada.json('PATCH', `/api/records/ai-messages/${paused.id}`, { data: { parts: [] } })).ok).toBeUndefined()
  expect([statesOf(await last()), execute.mock.calls]).toEqual([['pending'], []])
  expect(() => startServer({ approval: true })).toThrow('"approval" needs')
})

describe.each(Object.entries({ anthropic, openaiResponses, openaiChat, gemini }))('%s', (name, protocol) => {
  const call = (amount, id = undefined) => ({ call: 'pay', input: JSON.stringify({ amount }), id })
  const think = { reasoning: 'Let me think.' }

  async function pauseWith(...answers) {
    const standIn = createStandIn(protocol, { script: () => ({ blocks: answers.shift() }) })
    const foreign = createStandIn(protocol === anthropic ? gemini : anthropic)
    const setup = await pause({ models: { own: standIn.model(), foreign: foreign.model() }, sendReasoning: true })
    /** Asks on, and gives what the same provider was sent. */
    async function goOn() {
      for (const modelId of ['own', 'foreign'])
        expect((await setup.ada.ask(setup.chatId, 'Go on.', { modelId })).status).toBe('done')
      expect([...standIn.refusals, ...foreign.refusals]).toEqual([])
      const bodies = standIn.requests.slice(1).map(({ body }) => JSON.stringify(body))
      for (const body of bodies) {
        if (name !== 'openaiChat') expect(body).toMatch(/signed|item_reference/)
        expect(body).not.toContain(UNSIGNED)
      }
      return bodies.at(-1)
    }
    return { ...setup, goOn }
  }

  it('accepts the next request after ignored approvals', async () => {
    const { ada, chatId, execute, send, goOn } = await pauseWith([think, call(1), call(2)])
    await send('approve')
    expect((await goOn()).match(/not run/g)).toHaveLength(2)
    const [, answer] = await ada.rows(chatId)
    expect([statesOf(answer), resultsOf(answer)]).toEqual([
      ['skipped', 'skipped'],
      [NOT_RUN, NOT_RUN],
    ])
    expect([(await send('approve', { at: 1 })).status, execute.mock.calls]).toEqual([404, []])
  })

  it('accepts an answer with one of two calls denied, which then pauses again under the same call id', async () => {
    const { decide, goOn } = await pauseWith([think, call(1, 'call_0'), call(2, 'call_1')], [think, call(3, 'call_0')])
    expect(await decide('deny')).toBeUndefined()
    const again = await decide('approve', { at: 1 })
    expect(statesOf(again)).toEqual(['denied', 'approved', 'pending'])
    expect(resultsOf(await decide('approve', { id: approvalsOf(again)[2].id }))).toEqual([NOT_RUN, 'paid 2', 'paid 3'])
    expect((await goOn()).match(/not run|paid \d/g)).toEqual(['not run', 'paid 2', 'paid 3'])
  })
})
