import { appendMessage, updateChat } from 'turnwire/server'
import { expect, it } from 'vitest'
import { startServer } from '../support/chat-server.js'

const search = (user, q, more = {}) => user.json('GET', `/api/ai/search?${new URLSearchParams({ q, ...more })}`)
const marked = ({ snippet }) => snippet.map(({ text, marked }) => (marked ? `[${text}]` : text)).join('')
const find = async (user, q) => (await search(user, q)).hits.map(marked)

it("finds a user's own titles, questions and answers, until they are renamed or deleted", async () => {
  const { ada, bob, store } = startServer({ replies: ['## Try the **Crème** `brûlée`.'] })
  const chatId = await ada.newChat({ title: 'Cremes' })
  await ada.ask(chatId, 'Which cream?')
  await appendMessage(store, { id: 's', chatId, userId: 'ada', role: 'system', content: 'Credentials' })
  await updateChat(store, chatId, 'ada', { compactedSummary: 'Long.' })
  const { hits } = await search(ada, 'CRE')
  const [question, answer] = await ada.rows(chatId)
  expect(hits.map(marked)).toEqual(['[Cre]mes', 'Try the [Crè]me brûlée.', 'Which [cre]am?'])
  expect(hits.map(({ message }) => message?.id)).toEqual([undefined, answer.recordId, question.recordId])
  expect(hits[1].chat).toMatchObject({ recordId: chatId, title: 'Cremes' })
  expect(hits[1].chat).not.toHaveProperty('compactedSummary')
  expect(await find(bob, 'cre')).toEqual([])

  await ada.json('PATCH', `/api/ai/chats/${chatId}`, { title: 'Desserts' })
  expect([await find(ada, 'cremes'), await find(ada, 'dess')]).toEqual([[], ['[Dess]erts']])
  await ada.json('DELETE', `/api/ai/chats/${chatId}`)
  expect([await find(ada, 'cre'), await find(ada, 'dess')]).toEqual([[], []])
})

it('finds only the active branch', async () => {
  const { ada } = startServer({ replies: ['Juniper', 'Harbour'] })
  const chatId = await ada.newChat()
  await ada.ask(chatId, 'A name?')
  await ada.ask(chatId, 'A name?', { forks: (await ada.rows(chatId))[1].recordId })
  expect([await find(ada, 'jun'), await find(ada, 'har')]).toEqual([[], ['[Har]bour']])
  const messageId = (await ada.rows(chatId))[1].recordId
  await ada.json('POST', `/api/ai/chats/${chatId}/branch`, { messageId, index: 0 })
  expect([await find(ada, 'jun'), await find(ada, 'har')]).toEqual([['[Jun]iper'], []])
})

it.each([
  ['Die Straße ist ﬁn', 'strasse fin', 'Die [Straße] ist [ﬁn]'],
  ['cafe\u0301s\n\n\tnext', 'café', '[cafe\u0301]s next'],
  ['𠮷田さんはｶﾞｲﾄﾞです', 'ガイド', '𠮷田さんは[ｶﾞｲﾄﾞ]です'],
  [`${'größe '.repeat(9000)}needle in hay`, 'needle', '…größe größe größe [needle] in hay'],
  [`needle ${'😀'.repeat(900)}`, 'needle', `[needle] ${'😀'.repeat(153)}…`],
])('marks the match in the text as it was written (%#)', async (content, query, expected) => {
  const { ada, store } = startServer()
  await appendMessage(store, { id: 'm', chatId: await ada.newChat(), userId: 'ada', role: 'user', content })
  expect(await find(ada, query)).toEqual([expected])
})

it.each([1, 2, 3, 4, 6])('gives each hit once in pages of %i, titles first', async (limit) => {
  const { ada, store } = startServer()
  for (const n of [1, 2, 3]) {
    const chatId = await ada.newChat({ title: `x t${n}` })
    await appendMessage(store, { id: `m${n}`, chatId, userId: 'ada', role: 'user', content: `x m${n}` })
  }
  const pages = [await search(ada, 'x', { limit })]
  while (pages.at(-1).nextCursor) pages.push(await search(ada, 'x', { limit, cursor: pages.at(-1).nextCursor }))
  expect(pages.flatMap(({ hits }) => hits.map((hit) => marked(hit).slice(4))).join()).toBe('t3,t2,t1,m3,m2,m1')
  expect(pages).toHaveLength(Math.ceil(6 / limit))
})

it('names what is wrong with a request, and needs a user', async () => {
  const { ada, server } = startServer()
  for (const [name, value] of [
    ['q', 'x'.repeat(201)],
    ['limit', '0'],
    ['limit', '101'],
    ['cursor', 'm1 or 1'],
  ]) {
    const refused = await search(ada, 'x', { [name]: value })
    expect(refused).toMatchObject({ status: 400, error: expect.stringContaining(`"${name}"`) })
  }
  expect((await ada.json('GET', '/api/ai/search')).status).toBe(400)
  expect(await search(ada, 'x', { cursor: 'm9999999999999999' })).toEqual({ status: 200, hits: [] })
  expect((await ada.json('GET', '/api/ai/search?q=%ED%A0%00%')).status).toBe(200)
  expect((await server.fetch(new Request('http://chat.test/api/ai/search?q=x'))).status).toBe(401)
})
