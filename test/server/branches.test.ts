import { appendMessage, getChat, memoryStore } from 'turnwire/server'
import { describe, expect, it, vi } from 'vitest'
import { createDice } from '../providers/random-script.js'
import { startServer } from '../support/chat-server.js'
import { createGate } from '../support/gate.js'
import { overlayOf, tail } from '../support/sse.js'

const FOREVER = { stall: Number.POSITIVE_INFINITY }
const idOf = (response) => response.headers.get('x-asst-id')
const textsOf = (call) => call.options.prompt.map(({ content }) => content[0].text ?? content)
const label = ({ content, branch }) => (branch ? `${content} ${branch.index + 1}/${branch.count}` : content)

/** A chat with these questions asked. Answers are numbered, unless `next` holds a reply. */
async function startChat(questions = [], options = {}) {
  const next = []
  const setup = startServer({ replies: () => next.shift() ?? `A${setup.calls.length}`, ...options })
  const { ada, store } = setup
  const chatId = await ada.newChat()
  for (const question of questions) await ada.ask(chatId, question, { userMessageId: question })
  const find = async (content) => (await ada.rows(chatId)).find((row) => row.content === content).recordId
  return {
    ...setup,
    chatId,
    next,
    find,
    chat: () => getChat(store, chatId, 'ada'),
    shown: async () => (await ada.rows(chatId)).map(label),
    fork: async (from, content = '', more = {}) => ada.ask(chatId, content, { forks: await find(from), ...more }),
    show: async (from, index) =>
      ada.json('POST', `/api/ai/chats/${chatId}/branch`, { messageId: await find(from), index }),
    compact: () => ada.json('POST', `/api/ai/chats/${chatId}/compact`),
  }
}

it('keeps an edit and a regeneration as branches, and gives each back with its ids and times', async () => {
  const { ada, chatId, calls, fork, show, shown } = await startChat(['Q1', 'Q2', 'Q3'])
  const original = await ada.rows(chatId)
  await fork('Q2', 'Edited')
  await fork('A4', 'ignored')
  expect(calls.slice(3).map(textsOf)).toEqual([
    ['Q1', 'A1', 'Edited'],
    ['Q1', 'A1', 'Edited'],
  ])
  expect(await shown()).toEqual(['Q1', 'A1', 'Edited 2/2', 'A5 2/2'])
  expect(await show('Edited', 0)).toEqual({ status: 200, ok: true, messageId: 'Q2' })
  expect(await ada.rows(chatId)).toEqual(original.with(2, { ...original[2], branch: { index: 0, count: 2 } }))
})

it('changes nothing for a fork that fails or is stopped before output, and Retry keeps its place', async () => {
  const { ada, chatId, calls, next, find, fork, shown } = await startChat(['Q1', 'Q2'])
  next.push([{ error: 'No.' }], [FOREVER], ['Half', { error: 'No.' }])
  await fork('Q1', 'Failed')
  const stopped = await ada.post(chatId, '', { forks: await find('A1') })
  await expect.poll(() => calls).toHaveLength(4)
  await ada.json('POST', `/api/ai/turns/${idOf(stopped)}/stop`)
  expect(await shown()).toEqual(['Q1', 'A1', 'Q2', 'A2'])

  await fork('A1')
  await ada.ask(chatId, 'Q1', { replaces: await find('Half') })
  expect(await shown()).toEqual(['Q1', 'A6 2/2'])
})

it('gives a shelved turn again for its userMessageId, and lets nothing take its ids', async () => {
  const { ada, bob, chatId, store, calls, find, fork, show, shown } = await startChat(['Q1'], {
    limits: { turnLogMs: 1, leaseMs: 100 },
  })
  const answerId = await find('A1')
  await fork('Q1', 'Edited')
  await expect.poll(() => store.list('_turn-logs')).toEqual([])
  expect(await ada.ask(chatId, 'Q1', { userMessageId: 'Q1' })).toMatchObject({ id: answerId, content: 'A1' })
  expect(calls).toHaveLength(2)
  expect((await bob.request('GET', `/api/ai/turns/${answerId}/stream`)).status).toBe(404)
  await bob.ask(await bob.newChat(), 'Mine', { userMessageId: 'Q1' })
  const message = { id: answerId, chatId, userId: 'ada', role: 'user', content: 'x' }
  await expect(appendMessage(store, message)).rejects.toThrow('already in use')
  await show('Edited', 0)
  expect(await shown()).toEqual(['Q1 1/2', 'A1'])
})

it('refuses a switch during a turn, and keeps an answer whose fork was deleted meanwhile', async () => {
  const { ada, chatId, next, find, fork, show, shown } = await startChat(['Q1', 'Q2'])
  await fork('A1')
  const gate = createGate()
  next.push(['Late', { stall: gate }])
  const forks = await find('Q1')
  const response = await ada.post(chatId, 'Edited', { forks })
  expect(await show('A3', 0)).toMatchObject({ status: 409, code: 'turn_in_progress', forks })
  expect((await ada.list('ai-turns')).records[0].data.forks).toBe(forks)
  await ada.json('DELETE', `/api/records/ai-messages/${forks}`)
  gate.open()
  await overlayOf(response)
  expect(await shown()).toEqual(['Edited', 'Late'])
})

it.each([
  [
    ['So far', FOREVER],
    ['Edited 2/2', 'So far'],
  ],
  [[FOREVER], ['Q1', 'A1']],
])('recovers a fork whose server died as a branch only if it had output: %j', async (reply, expected) => {
  const store = memoryStore()
  let dead = false
  const transaction = (work) => (dead ? Promise.reject(new Error('gone')) : store.transaction(work))
  const { ada, chatId, next } = await startChat(['Q1'], { store: { ...store, transaction }, limits: { leaseMs: 300 } })
  next.push(reply)
  const response = await ada.post(chatId, 'Edited', { forks: 'Q1' })
  await expect.poll(() => store.list('_turn-batches', { where: { asstId: idOf(response) } })).not.toEqual([])
  dead = true
  const other = startServer({ store, limits: { leaseMs: 100 } }).ada
  await tail(await other.request('GET', `/api/ai/turns/${idOf(response)}/stream`)).until('went away')
  expect((await other.rows(chatId)).map(label)).toEqual(expected)
})

describe('a summary', () => {
  const summarizing = () => vi.fn(async (turns) => `(${turns.map(({ content }) => content).join()})`)

  it('stays with its branch, and is not paid for again', async () => {
    const summarizer = summarizing()
    const { ada, chatId, calls, chat, compact, fork, show } = await startChat(['Q1', 'Q2', 'Q3'], { summarizer })
    await compact()
    const { compactedSummary, contextTokens } = await chat()
    await fork('Q2', 'Edited')
    expect([textsOf(calls.at(-1)), (await chat()).compactedSummary]).toEqual([['Q1', 'A1', 'Edited'], undefined])
    await show('Edited', 0)
    expect(await chat()).toMatchObject({ compactedSummary, contextTokens })
    await ada.ask(chatId, 'Q4')
    expect(textsOf(calls.at(-1))).toEqual([expect.stringContaining('(Q1,A1,Q2,A2)'), 'Q3', 'A3', 'Q4'])
    expect(summarizer).toHaveBeenCalledOnce()
  })

  it("that a fork needs replaces the old branch's only once the fork is stored", async () => {
    const summarizer = async (turns) => `Through ${turns.at(-1).content}`
    const questions = [1, 2, 3, 4, 5, 6].map((n) => `Q${n}`.padEnd(100, '.'))
    const context = { contextBudget: 500, minKept: 2 }
    const { next, chat, compact, fork, show } = await startChat(questions, { summarizer, context })
    await compact()
    next.push([{ error: 'No.' }])
    await fork(questions[4], 'Edited')
    expect((await chat()).compactedSummary).toBe('Through A5')
    await fork(questions[4], 'Edited')
    expect((await chat()).compactedSummary).toBe('Through A2')
    await show('Edited', 0)
    expect((await chat()).compactedSummary).toBe('Through A5')
  })
})

it('reads no more rows to start a turn or regenerate in a long chat than in a short one', async () => {
  async function rowsRead(pairs) {
    const inner = memoryStore()
    let count = 0
    const counted = (reader) => ({
      ...reader,
      async list(collection, query) {
        const rows = await reader.list(collection, query)
        if (collection.includes('messages')) count += rows.length
        return rows
      },
    })
    const store = { ...counted(inner), transaction: (work) => inner.transaction((tx) => work(counted(tx))) }
    const { ada, chatId, compact } = await startChat([], { store, summarizer: async () => 'In short.' })
    for (let at = 0; at < pairs * 2; at++)
      await appendMessage(store, {
        id: `m${at}`,
        chatId,
        userId: 'ada',
        role: at % 2 ? 'assistant' : 'user',
        content: 'x',
      })
    await compact()
    count = 0
    await ada.ask(chatId, '', { forks: (await ada.ask(chatId, 'More')).id })
    return count
  }
  expect(await rowsRead(200)).toBe(await rowsRead(3))
})

it('refuses another user and bad input, and changes nothing', async () => {
  const { ada, bob, chatId, fork, find, shown } = await startChat(['Q1', 'Q2'])
  await fork('Q2', 'Edited')
  const messageId = await find('Edited')
  const branch = async (user, body, id = chatId) => (await user.json('POST', `/api/ai/chats/${id}/branch`, body)).status
  const post = async (user, content, more, id = chatId) => (await user.post(id, content, more)).status
  const [bobs, adasOther] = [await bob.newChat(), await ada.newChat()]
  expect([
    await branch(bob, { messageId, index: 0 }),
    await branch(bob, { messageId, index: 0 }, bobs),
    await branch(ada, { messageId: 'Q2', index: 0 }),
    await post(bob, 'x', { forks: messageId }),
    await post(bob, '', { forks: await find('A1') }, bobs),
    await post(ada, 'x', { forks: messageId }, adasOther),
    await post(ada, 'x', { forks: 'Q2' }),
    await post(ada, 'x', { forks: '' }),
  ]).toEqual(Array(8).fill(404))
  for (const index of [2, -1, 0.5, '0', undefined]) expect(await branch(ada, { messageId, index })).toBe(400)
  for (const more of [{ forks: 7 }, { forks: messageId, replaces: 'a' }]) expect(await post(ada, 'x', more)).toBe(400)
  expect(await post(ada, ' ', { forks: messageId })).toBe(400)
  const forged = await ada.json('PATCH', `/api/records/ai-messages/${messageId}`, { data: { branch: { count: 9 } } })
  expect(forged.status).toBeGreaterThanOrEqual(400)
  expect(await shown()).toEqual(['Q1', 'A1', 'Edited 2/2', 'A3'])
})

it.each([1, 2, 3, 4, 5, 6])('agrees with a plain tree through random changes: seed %i', async (seed) => {
  const dice = createDice(seed)
  const summarizer = async (turns) => turns.map(({ content }) => content).join(' ')
  const setup = await startChat([], { store: memoryStore(), summarizer })
  const { ada, chatId, store, calls, next, fork, show, shown, find, compact } = setup
  // A place holds questions, a question holds answers, and an answer holds the next place.
  const root = { next: undefined }
  const active = ({ versions, at }) => versions[at]
  const add = (holder, version) => Object.assign(holder, { at: holder.versions.push(version) - 1 })
  const empty = () => ({ versions: [], at: 0 })
  const asked = (text) => add({ ...empty(), text }, { text: `A${calls.length}` })
  const labelOf = (holder) => {
    const { length: count } = holder.versions
    return label({ content: active(holder).text, branch: count > 1 && { index: holder.at, count } })
  }
  function path(parent = root) {
    if (!parent.next) return []
    const question = active(parent.next)
    return [{ parent, place: parent.next, question, answer: active(question) }, ...path(active(question))]
  }
  /** With the summary spelt out, the model must have been given exactly this path. */
  function expectPrompt(before, question) {
    const texts = before.flatMap((pair) => [pair.question.text, pair.answer.text])
    expect(
      textsOf(calls.at(-1))
        .join(' ')
        .match(/[QA]\d+/g),
    ).toEqual([...texts, question])
  }

  for (let step = 0; step < 60; step++) {
    const pairs = path()
    const pair = dice.pick(pairs)
    const before = pairs.slice(0, pairs.indexOf(pair))
    const text = `Q${step}`
    const action = pair
      ? dice.pick('ask ask ask edit again fail question answer answer compact delete'.split(' '))
      : 'ask'
    if (action === 'ask') {
      await ada.ask(chatId, text)
      expectPrompt(pairs, text)
      ;(pairs.at(-1)?.answer ?? root).next = add(empty(), asked(text))
    } else if (action === 'edit') {
      await fork(pair.question.text, text)
      expectPrompt(before, text)
      add(pair.place, asked(text))
    } else if (action === 'again') {
      await fork(pair.answer.text)
      expectPrompt(before, pair.question.text)
      add(pair.question, { text: `A${calls.length}` })
    } else if (action === 'fail') {
      next.push([{ error: 'No.' }])
      await fork(pair.question.text, text)
    } else if (action === 'compact') {
      expect((await compact()).status).toBe(200)
    } else if (action === 'delete') {
      await ada.json('DELETE', `/api/records/ai-messages/${await find(dice.pick([pair.question, pair.answer]).text)}`)
      pair.parent.next = pair.answer.next
    } else {
      const holders = pairs.map((each) => (action === 'question' ? each.place : each.question))
      const holder = dice.pick(holders.filter(({ versions }) => versions.length > 1)) ?? holders[0]
      const index = dice.pick([...holder.versions.keys()])
      expect((await show(active(holder).text, index)).status).toBe(200)
      holder.at = index
    }
    expect(await shown()).toEqual(path().flatMap(({ place, question }) => [labelOf(place), labelOf(question)]))
  }

  const size = ({ next: place }) =>
    (place?.versions ?? []).flatMap(({ versions }) => versions).reduce((sum, answer) => sum + 2 + size(answer), 0)
  const stored = async () => (await store.list('ai-messages')).length + (await store.list('_shelved-messages')).length
  expect(await stored()).toBe(size(root))
  await ada.json('DELETE', `/api/ai/chats/${chatId}`)
  expect([await stored(), await store.list('_forks'), await store.list('_turn-logs')]).toEqual([0, [], []])
})
