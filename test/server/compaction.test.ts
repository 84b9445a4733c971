import { tool } from 'ai'
import { mockModel } from 'turnwire/mock'
import { appendMessage, getChat, memoryStore, updateChat } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { startServer } from '../support/chat-server.js'
import { createGate } from '../support/gate.js'
import { scratchFile } from '../support/scratch.js'
import { overlayOf } from '../support/sse.js'

const textsOf = ({ options }) =>
  options.prompt.map(({ content }) =>
    typeof content === 'string' ? content : content.map((part) => part.text).join(''),
  )
const isSummary = (call) => textsOf(call)[0].startsWith('Summarise the transcript')
const SMALL = { contextBudget: 1000, minKept: 2 }

async function seed({ ada, store }, pairs, text = 'x'.repeat(200)) {
  const chatId = await ada.newChat()
  for (let n = 0; n < pairs * 2; n++)
    await appendMessage(store, {
      id: `m${n}`,
      chatId,
      userId: 'ada',
      role: n % 2 ? 'assistant' : 'user',
      content: `${n} ${text}`,
    })
  return chatId
}

describe('before a turn', () => {
  it('keeps 500 turns within budget, pays only when over it, reuses the summary after a restart, and keeps every message', async () => {
    const path = scratchFile()
    const contextBudget = 6000
    const summarizer = vi.fn(async () => `Summary ${summarizer.mock.calls.length}`)
    const start = () =>
      startServer({
        store: sqliteStore(path),
        context: { contextBudget },
        summarizer,
        tools: () => ({}),
        replies: ['Noted.'],
      })
    const sizeOf = (call) => textsOf(call).join('').length
    let setup = start()
    const chatId = await setup.ada.newChat()
    let last
    for (let turn = 0; turn < 500; turn++) {
      if (turn % 125 === 124) setup = await setup.server.close().then(start)
      const question = `Question ${turn} ${'q'.repeat(turn % 200)}`
      const paid = summarizer.mock.calls.length
      expect((await setup.ada.ask(chatId, question)).status).toBe('done')
      const call = setup.calls.at(-1)
      expect([sizeOf(call) <= contextBudget, textsOf(call).at(-1)]).toEqual([true, question])
      if (last && summarizer.mock.calls.length === paid)
        expect(textsOf(call)).toEqual([...textsOf(last), 'Noted.', question])
      else if (last) {
        // The budget also counts each answer's parts.
        const parts = Math.ceil(textsOf(last).length / 2) * JSON.stringify([{ type: 'text', text: 'Noted.' }]).length
        expect(sizeOf(last) + 'Noted.'.length + parts + question.length).toBeGreaterThan(contextBudget)
        expect(textsOf(call)[0]).toContain(`Summary ${paid + 1}`)
      }
      last = call
    }
    expect(summarizer.mock.calls.length).toBeGreaterThan(10)
    expect(summarizer.mock.calls.length).toBeLessThan(30)
    expect((await setup.ada.list('ai-messages', { where: { chatId } })).records).toHaveLength(1000)
  }, 120_000)

  it.each([
    ['fails', () => Promise.reject(new Error('Down'))],
    ['gives nothing', async () => ''],
    ['hangs', () => new Promise(() => {})],
  ])('answers within budget when the summariser %s', async (_what, summarizer) => {
    const setup = startServer({ context: SMALL, summarizer, limits: { summaryMs: 20 } })
    expect((await setup.ada.ask(await seed(setup, 5), 'Go')).status).toBe('done')
    expect(textsOf(setup.calls[0]).map((text) => text.split(' ')[0])).toEqual(['6', '7', '8', '9', 'Go'])
    expect(setup.logs).toMatchObject([{ message: 'turnwire: a summary failed' }])
  })

  it('waits for a summariser under a time limit that is too long for a timer', async () => {
    const summarizer = () => new Promise((resolve) => setTimeout(resolve, 20, 'In short.'))
    const setup = startServer({ context: SMALL, summarizer, limits: { summaryMs: 2 ** 31 } })
    await setup.ada.ask(await seed(setup, 5), 'Go')
    expect(JSON.stringify(setup.calls[0].options.prompt)).toContain('In short.')
  })

  it("summarises with the turn's model by default, counts that usage, and keeps the summary if the turn then fails", async () => {
    let fails = true
    const setup = startServer({
      context: SMALL,
      system: 'Be brief',
      replies: (call) => (isSummary(call) ? 'In short.' : fails ? [{ error: 'Down' }] : 'OK'),
    })
    const chatId = await seed(setup, 4)
    await setup.ada.ask(chatId, 'Go')
    expect(await getChat(setup.store, chatId, 'ada')).toMatchObject({
      compactedSummary: 'In short.',
      compactedThroughId: 'm3',
    })
    fails = false
    await setup.ada.ask(chatId, 'Go')
    expect(setup.calls.map(isSummary)).toEqual([true, false, false])
    expect(textsOf(setup.calls[2])[0]).toMatch(/^Be brief\n\nSummary.*\n\nIn short\.$/)

    const outputTokens = Number(
      /"outputTokens":(\d+)/.exec(await (await setup.ada.post(chatId, 'x'.repeat(300))).text())[1],
    )
    expect([setup.calls.length, outputTokens]).toEqual([5, Math.ceil('In short.'.length / 4) + 1])
  })

  it('reads none of what the summary covers but its last pair and the system messages', async () => {
    const inner = memoryStore()
    const read = []
    const list = async (...query) => {
      const records = await inner.list(...query)
      read.push(...records.map((record) => record.recordId))
      return records
    }
    const setup = startServer({ store: { ...inner, list } })
    const chatId = await setup.ada.newChat()
    const add = (id, role) => appendMessage(inner, { id, chatId, userId: 'ada', role, content: id })
    await add('note', 'system')
    for (let n = 0; n < 100; n++) await add(`m${n}`, n % 2 ? 'assistant' : 'user')
    await updateChat(inner, chatId, 'ada', { compactedSummary: 'In short.', compactedThroughId: 'm97' })
    await setup.ada.ask(chatId, 'Go')
    expect(read).toEqual(['note', 'm96', 'm98', 'm99'])
    expect(textsOf(setup.calls[0])).toEqual([expect.stringMatching(/In short\.\n\nnote$/), 'm98', 'm99', 'Go'])
  })

  it('does not keep a summary of a message that was deleted meanwhile, and a stop does not wait for a summary', async () => {
    const gates = [createGate(), createGate()]
    const summarizer = vi.fn(() => gates[summarizer.mock.calls.length - 1].then(() => 'In short.'))
    const setup = startServer({ context: SMALL, summarizer })
    const { ada, store } = setup
    const chatId = await seed(setup, 5)
    const first = await ada.post(chatId, 'Go')
    await expect.poll(() => summarizer.mock.calls).toHaveLength(1)
    await ada.json('DELETE', '/api/records/ai-messages/m0')
    gates[0].open()
    await overlayOf(first)
    expect(await getChat(store, chatId, 'ada')).not.toHaveProperty('compactedSummary')

    const second = await ada.post(chatId, 'Again')
    await expect.poll(() => summarizer.mock.calls).toHaveLength(2)
    await ada.json('POST', `/api/ai/turns/${second.headers.get('x-asst-id')}/stop`)
    expect([(await overlayOf(second)).status, summarizer.mock.calls[1][1].signal.aborted]).toEqual(['aborted', true])
  })

  it("fits Han text that is within the budget to the model's window, and says so when one message cannot fit", async () => {
    const replies = vi.fn(() => 'OK')
    const setup = startServer({ models: { small: mockModel({ contextWindow: 16_000, replies }) } })
    const chatId = await seed(setup, 10, '語'.repeat(2000))
    expect((await setup.ada.ask(chatId, 'Go')).status).toBe('done')
    expect(await getChat(setup.store, chatId, 'ada')).toHaveProperty('compactedSummary', 'OK')
    expect((await setup.ada.ask(chatId, '語'.repeat(40_000))).error).toContain('more than the model can read')
    expect((await setup.ada.ask(chatId, 'Shorter')).status).toBe('done')
  })
})

describe('a small window', () => {
  function start(contextWindow, options = {}, answer = () => 'OK') {
    const calls = []
    const replies = (call) => (calls.push(call) && isSummary(call) ? 'In short.' : answer(call))
    const setup = startServer({
      models: { small: mockModel({ contextWindow, replies, pace: { chunkSize: 50_000 } }) },
      tools: () => ({}),
      ...options,
    })
    return { ...setup, calls, summaries: () => calls.filter(isSummary).length }
  }

  it('that is not known is found by asking for less', async () => {
    const setup = start(undefined, {}, (call) =>
      textsOf(call).join('').length > 9000 ? [{ error: 'maximum context length exceeded' }] : 'OK',
    )
    const chatId = await seed(setup, 50)
    expect(await setup.ada.ask(chatId, 'Go')).toMatchObject({ status: 'done', content: 'OK' })
    const before = setup.calls.length
    await setup.ada.ask(chatId, 'Again')
    expect(setup.calls).toHaveLength(before + 1)
  })

  it('has what one large answer pushes out summarised, not dropped', async () => {
    const setup = start(8000, {}, ({ text }) => (text === 'Long' ? 'word '.repeat(7000) : 'OK'))
    const chatId = await seed(setup, 2)
    for (const question of ['Long', 'Next']) await setup.ada.ask(chatId, question)
    expect(textsOf(setup.calls.at(-1))).toEqual([expect.stringContaining('In short.'), 'Next'])
    expect(setup.calls.filter(isSummary)[0].text).toContain('0 xxx')
  })

  it('is not blocked by a summary that a larger model wrote', async () => {
    const setup = start(4000, { summarizer: () => Promise.reject(new Error('Down')) })
    const chatId = await seed(setup, 8, 'x'.repeat(4000))
    await updateChat(setup.store, chatId, 'ada', { compactedSummary: 'y'.repeat(17_000), compactedThroughId: 'm1' })
    expect((await setup.ada.ask(chatId, 'Go')).status).toBe('done')
  })

  it('pays for no summary when the question can never fit', async () => {
    const setup = start(8000)
    expect((await setup.ada.ask(await seed(setup, 40), 'x'.repeat(40_000))).error).toContain(
      'more than the model can read',
    )
    expect(setup.calls).toEqual([])
  })

  it.each([
    ['a low threshold', { threshold: 0.6 }, 100, 8, 0],
    ['protected steps that are over the threshold', 'auto', 0, 1, 29],
  ])('does not pay for a summary again and again with %s', async (_case, compaction, pairs, turns, steps) => {
    const tools = () => ({ read: tool({ inputSchema: z.object({}), execute: () => 'x'.repeat(7400) }) })
    let calls = 0
    const setup = start(8000, { compaction, tools, maxSteps: 30 }, () => (calls++ < steps ? [{ tool: 'read' }] : 'OK'))
    const chatId = await seed(setup, pairs, 'x'.repeat(120))
    for (let turn = 0; turn < turns; turn++) expect((await setup.ada.ask(chatId, 'Go')).status).toBe('done')
    expect(setup.summaries()).toBeLessThanOrEqual(4)
  })
})

it('does not build on a summary that a delete has cleared meanwhile', async () => {
  const gate = createGate()
  const summarizer = vi.fn(() => gate.then(() => 'Still secret'))
  const setup = startServer({ context: SMALL, summarizer })
  const chatId = await seed(setup, 8)
  await updateChat(setup.store, chatId, 'ada', { compactedSummary: 'Secret', compactedThroughId: 'm3' })
  const response = await setup.ada.post(chatId, 'Go')
  await expect.poll(() => summarizer.mock.calls).toHaveLength(1)
  await setup.ada.json('DELETE', '/api/records/ai-messages/m0')
  gate.open()
  await overlayOf(response)
  expect(await getChat(setup.store, chatId, 'ada')).not.toHaveProperty('compactedSummary')
})

describe('between steps', () => {
  async function runLoop(options) {
    let steps = 0
    const summaries = vi.fn(() => 'In short.')
    const step = () => [{ reasoning: 'Hmm. '.repeat(200) }, 'Reading on. '.repeat(100), { tool: 'read' }]
    const replies = (call) => (isSummary(call) ? summaries() : ++steps < 30 ? step() : 'Done.')
    const { ada } = startServer({
      models: { small: mockModel({ contextWindow: 10_000, replies, pace: { chunkSize: 2000 } }) },
      tools: () => ({ read: tool({ inputSchema: z.object({}), execute: () => 'line '.repeat(600) }) }),
      maxSteps: 30,
      ...options,
    })
    const chatId = await ada.newChat()
    const stream = await (await ada.post(chatId, 'Read it all')).text()
    return { stream, summaries, answer: (await ada.rows(chatId))[1], next: () => ada.ask(chatId, 'Thanks') }
  }

  it('a 30-step loop overflows a small window without compaction', async () => {
    const { stream, answer } = await runLoop({})
    expect(stream).toContain('more than the model can read')
    expect(answer.status).toBe('error')
  })

  it("finishes with 'auto', shows each layer before its step, stores every result whole, and the chat goes on", async () => {
    const { stream, answer, next } = await runLoop({ compaction: 'auto' })
    expect([answer.status, answer.content.endsWith('Done.')]).toEqual(['complete', true])
    expect(new Set(stream.match(/(?<="layer":")[\w-]+/g))).toEqual(
      new Set(['prune-tool-results', 'prune-reasoning', 'summarize']),
    )
    expect(stream.match(/(?<="type":")(data-compaction|[\w-]+-step|text-delta)/g).join()).not.toMatch(
      /(start-step|text-delta),data-compaction|data-compaction,(finish|text)/,
    )
    expect(answer.parts.filter((part) => part.toolInvocation?.result.length === 3000)).toHaveLength(29)
    expect((await next()).status).toBe('done')
  })

  it('never runs in a call with no tools', async () => {
    const setup = startServer({ tools: () => ({}), compaction: { threshold: 0.001, keepRecentSteps: 1 } })
    expect(await (await setup.ada.post(await seed(setup, 10), 'Go')).text()).not.toContain('compaction')
    expect(setup.calls.map((call) => call.options.prompt.length)).toEqual([21])
  })
})

it.each([
  [{ compaction: 'on' }, '"compaction"'],
  [{ compaction: { threshold: 92 } }, '"threshold"'],
  [{ compaction: { layers: ['all'] } }, '"layers"'],
  [{ context: { contextBudget: -1 } }, '"contextBudget"'],
])('does not start with %j', (options, message) => expect(() => startServer(options)).toThrow(message))
