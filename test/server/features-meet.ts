import { tool } from 'ai'
import type { Store } from 'turnwire/server'
import { expect, it, vi } from 'vitest'
import { z } from 'zod'
import { startServer } from '../support/chat-server.js'
import { PIECE, pngOf, upload } from '../support/files.js'
import { overlayOf, tail } from '../support/sse.js'

/** Takes one chat through files, branches, a summary, an approval, a rating and the queue, on any store. */
export function testFeaturesTogether(openStore: () => Store | Promise<Store>): void {
  async function startChat() {
    const execute = vi.fn(() => 'paid')
    const tools = () => ({ pay: tool({ inputSchema: z.object({}), needsApproval: true, execute }) })
    function replies({ text, results }) {
      if (text === 'Wait') return ['So far', { stall: Number.POSITIVE_INFINITY }]
      return text === 'Pay' && results.length === 0 ? [{ tool: 'pay' }] : 'Done.'
    }
    const summarizer = async () => 'In short.'
    const setup = startServer({ store: await openStore(), tools, replies, summarizer, limits: { leaseMs: 2000 } })
    const { ada, store } = setup
    const collections = new Set<string>()
    store.subscribe((changes) => {
      for (const { collection } of changes) collections.add(collection)
    })
    const chatId = await ada.newChat({ title: 'Trip' })
    const chat = `/api/ai/chats/${chatId}`
    const picture = pngOf(PIECE * 2 + 1)
    const uploads = await Promise.all([upload(ada, 'a.png', picture), upload(ada, 'b.txt', 'Notes in a file')])
    const fileIds = uploads.map(({ attachment }) => attachment.fileId)
    await ada.ask(chatId, 'Lisbon', { userMessageId: 'u1', fileIds })
    const paused = await ada.ask(chatId, 'Pay', { userMessageId: 'u2' })
    const approval = `${chat}/approvals/${paused.parts.find(({ name }) => name === 'approval').id}`
    await ada.json('PUT', `/api/ai/messages/${paused.id}/feedback`, { rating: 'up' })
    await ada.json('PUT', `${chat}/queue/u3`, { content: 'Later' })
    await ada.json('POST', `${chat}/compact`)
    await ada.ask(chatId, 'Porto', { userMessageId: 'edit', forks: 'u1' })
    return { ...setup, collections, execute, chatId, chat, picture, fileIds, paused, approval }
  }

  it('keeps files, summary, approval, rating and queue through an edit and a switch back', async () => {
    const { ada, calls, logs, execute, chatId, chat, picture, approval } = await startChat()
    const prompt = () => JSON.stringify(calls.at(-1).options.prompt)
    async function placesIn() {
      const exported = await (await ada.request('GET', `${chat}/export`)).text()
      const places = ['Lisbon', 'Porto']
      const pages = await Promise.all(places.map((place) => ada.json('GET', `/api/ai/search?q=${place}`)))
      const found = places.filter((_, at) => pages[at].hits.length > 0)
      expect(places.filter((place) => exported.includes(place))).toEqual(found)
      return found
    }
    const sent = ['Notes in a file', picture.toString('base64'), 'In short.', 'Lisbon']
    expect(sent.map((text) => prompt().includes(text))).toEqual([true, true, false, false])
    expect(await placesIn()).toEqual(['Porto'])

    await ada.json('POST', `${chat}/branch`, { messageId: 'edit', index: 0 })
    expect(await placesIn()).toEqual(['Lisbon'])
    const next = () => ada.post(chatId, 'Later', { userMessageId: 'u3', queued: 'next' })
    expect((await next()).status).toBe(409)
    const { turn } = await ada.json('POST', approval, { decision: 'approve' })
    await overlayOf(await ada.request('GET', `/api/ai/turns/${turn.asstId}/stream`))
    await overlayOf(await next())
    expect(['In short.', 'paid', 'Porto'].map((text) => prompt().includes(text))).toEqual([true, true, false])
    const rows = await ada.rows(chatId)
    expect([rows.length, rows[3].feedback, execute.mock.calls.length]).toEqual([6, 'up', 1])
    const file = await ada.request('GET', rows[0].parts[0].url)
    expect(picture.equals(Buffer.from(await file.arrayBuffer()))).toBe(true)

    await ada.json('DELETE', '/api/records/ai-messages/u1')
    expect([await placesIn(), logs]).toEqual([[], []])
  })

  it('refuses another user and impossible ids everywhere, and leaves nothing of a deleted chat', async () => {
    const { ada, bob, store, logs, collections, chatId, chat, fileIds, approval } = await startChat()
    const [, answer] = await ada.rows(chatId)
    const requestsFor = (chat, messageId, fileId) => [
      ['POST', `${chat}/branch`, { messageId, index: 0 }],
      ['POST', `${chat}/compact`],
      ['POST', `${chat}/approvals/${approval.split('/').at(-1)}`, { decision: 'always' }],
      ['GET', `${chat}/export`],
      ['PUT', `${chat}/queue/u3`, { content: 'Mine' }],
      ['PUT', `/api/ai/messages/${messageId}/feedback`, { rating: 'down' }],
      ['GET', `/api/ai/files/${fileId}`],
      ['DELETE', `/api/ai/files/${fileId}`],
    ]
    for (const request of requestsFor(chat, answer.id, fileIds[0]))
      expect((await bob.json(...request)).status).toBe(404)
    for (const request of requestsFor('/api/ai/chats/%00', '%00', '%00'))
      expect((await ada.json(...request)).status).toBe(404)
    expect((await ada.post(chatId, 'Hi', { forks: '\0' })).status).toBe(404)
    for (const name of [...collections].filter((name) => name.startsWith('_')))
      expect((await ada.list(name)).status).toBe(404)

    await tail(await ada.post(chatId, 'Wait', { forks: 'edit', fileIds: [], resumable: true })).until('So far')
    await ada.json('DELETE', chat)
    async function left() {
      const lists = await Promise.all(
        [...collections].map(async (name) => ((await store.list(name)).length ? name : [])),
      )
      return lists.flat().sort()
    }
    await expect.poll(left, { timeout: 10_000 }).toEqual(['_ai-file-usage', '_servers', '_users'])
    expect([(await store.list('_ai-file-usage'))[0].data.bytes, logs]).toEqual([0, []])
  })
}
