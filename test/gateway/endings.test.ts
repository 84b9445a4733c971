import { expect, onTestFinished, test, vi } from 'vitest'
import { providerWith, startGateway } from '../support/gateway.js'
import { sse, streamResponse } from '../support/sse.js'
import { chunk, countingBalance, greet, HELLO, stalled } from './upstream.js'

const ASK = { model: 'chat', messages: HELLO, stream: true }
const nextTask = () => new Promise((resolve) => setImmediate(resolve))

function startWith(methods, balanceOf = (balance) => balance) {
  const { lines, bill, balance } = countingBalance()
  const models = [providerWith({ bill, ...methods }).model({ id: 'chat', name: 'Chat' })]
  return { lines, ...startGateway({ models, balance: balanceOf(balance) }) }
}

async function readUpTo(response, marker) {
  const reader = response.body.getReader()
  for (let text = ''; !text.includes(marker); ) text += Buffer.from((await reader.read()).value)
}

test.each([
  ['chat/completions', '[DONE]', { openai: (ctx) => ({ response: greet(ctx.input) }) }],
  ['stream', '"finish"', { stream: () => ReadableStream.from([{ type: 'start' }, { type: 'finish' }]) }],
])('a client of %s that stops at %s has been charged', async (path, marker, methods) => {
  const slow = ({ charge }) => ({ charge: (line) => nextTask().then(() => charge(line)) })
  const { ada, lines } = startWith(methods, slow)
  await readUpTo(await ada.request(path, ASK), marker)
  expect(lines).toHaveLength(1)
})

test('the last event arrives even if the upstream stays open', async () => {
  const response = stalled(sse(chunk({ content: 'Hi' }, 'stop'), '[DONE]'))
  const { ai, ada, lines } = startWith({ openai: () => ({ response }) })
  await readUpTo(await ada.request('chat/completions', ASK), '[DONE]')
  await ai.close()
  expect(lines).toHaveLength(1)
})

test("an upstream's error page is free when the action's promised charge is none", async () => {
  const response = new Response('Bad gateway', { status: 502 })
  const { ada, lines } = startWith({ openai: () => ({ response, charge: Promise.resolve(undefined) }) })
  expect(await (await ada.request('chat/completions', ASK)).text()).toBe('Bad gateway')
  expect(lines).toEqual([])
})

test('a promised charge that never comes gives way to bill', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => vi.useRealTimers())
  const output = streamResponse([sse({ type: 'finish' })])
  const { ada, lines } = startWith({ stream: () => ({ output, charge: new Promise(() => {}) }) })
  const text = (await ada.request('stream', ASK)).text()
  await vi.waitFor(async () => {
    await vi.advanceTimersByTimeAsync(30_000)
    expect(lines).toHaveLength(1)
  })
  expect(await text).toContain('"finish"')
})

test('closing waits for a call that is still reserving, and its credit is released', async () => {
  let grant
  const events = []
  const { ai, ada } = startWith({ reserve: () => 5, text() {} }, (balance) => ({
    ...balance,
    reserve: () =>
      new Promise((resolve) => {
        grant = resolve
      }),
    release: () => void events.push('released'),
  }))
  const answer = ada.json('text', ASK)
  await vi.waitFor(() => expect(grant).toBeDefined())
  const closed = ai.close().then(() => events.push('closed'))
  await nextTask()
  grant(true)
  await closed
  expect(events).toEqual(['released', 'closed'])
  expect((await answer).status).toBe(503)
})
