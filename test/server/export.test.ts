import fc from 'fast-check'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import { appendMessage, createChat, memoryStore, updateChat } from 'turnwire/server'
import { unified } from 'unified'
import { expect, it } from 'vitest'
import { startServer } from '../support/chat-server.js'

const download = (user, chatId, format = 'markdown') =>
  user.request('GET', `/api/ai/chats/${chatId}/export?format=${format}`)

it('exports what the user sees of a chat, and nothing that is kept for the model', async () => {
  const { ada, store } = startServer()
  const chatId = await ada.newChat({ title: 'Plans' })
  const shared = { chatId, userId: 'ada' }
  const toolInvocation = { toolName: 'get_time', state: 'result', args: { zone: 'UTC' }, result: 'noon' } as const
  await appendMessage(store, { ...shared, id: 's', role: 'system', content: 'SECRET' })
  await appendMessage(store, { ...shared, id: 'q', role: 'user', content: 'When?' })
  await appendMessage(store, {
    ...shared,
    id: 'a',
    role: 'assistant',
    content: 'At **noon**.',
    status: 'stopped',
    parts: [
      { type: 'tool-invocation', toolCallId: 'c', toolInvocation },
      { type: 'text', text: 'At **no' },
      { type: 'source', sourceId: '1', title: '[Clock]' },
      { type: 'text', text: 'on**.' },
    ],
  })
  await store.transaction((tx) => tx.update('ai-messages', 'a', { replay: { signature: 'SECRET' }, later: 'SECRET' }))
  await updateChat(store, chatId, 'ada', { compactedSummary: 'SECRET' })

  const markdown = await download(ada, chatId)
  expect(markdown.headers.get('content-type')).toBe('text/markdown; charset=utf-8')
  const call = JSON.stringify({ input: { zone: 'UTC' }, result: 'noon' }, null, 2)
  expect((await markdown.text()).replace(/[\d-]+ [\d:]+ UTC/g, 'then').split('\n\n')).toEqual([
    '# Plans',
    '## User',
    '*then*',
    '```text\nWhen?\n```',
    '## Assistant',
    '*then, stopped*',
    'Tool: get\\_time',
    `\`\`\`json\n${call}\n\`\`\``,
    '```markdown\nAt **noon**.\n```',
    'Source: \\[Clock\\]\n',
  ])
  const json = await (await download(ada, chatId, 'json')).text()
  expect(json).not.toContain('SECRET')
  const messages = (await ada.rows(chatId))
    .slice(1)
    .map(({ id, content, parts }) => ({ id, content, ...(parts && { parts }) }))
  expect(JSON.parse(json)).toMatchObject({ version: 1, id: chatId, title: 'Plans', messages })
})

it('keeps the shape of the Markdown whatever a title or a message holds', async () => {
  const { ada, store } = startServer({ store: memoryStore() })
  const pieces = [
    '\n',
    '\r',
    ' ',
    '    ',
    '```',
    '`',
    '~~~',
    '## User',
    '#',
    '===',
    '<h2>',
    '<!--',
    '![a](b)',
    '*',
    '\\',
    '&lt;',
  ]
  const hostile = fc.array(fc.constantFrom(...pieces)).map((chosen) => `x${chosen.join('')}`)
  const keepsShape = fc.asyncProperty(hostile, hostile, async (title, text) => {
    const { recordId: chatId } = await createChat(store, 'ada', { title })
    const content = `${text.slice(1)}x`
    await appendMessage(store, { id: chatId, chatId, userId: 'ada', role: 'assistant', content })
    const markdown = await (await download(ada, chatId)).text()
    expect(unified().use(remarkParse).use(remarkGfm).parse(markdown).children).toMatchObject([
      { type: 'heading', children: [{ type: 'text', value: title.replace(/\s+/g, ' ').trim() }] },
      { type: 'heading' },
      { type: 'paragraph' },
      { type: 'code', value: content },
    ])
  })
  await fc.assert(keepsShape, { seed: 8, numRuns: 100 })
})

it.each([
  ['../../etc/passwd', 'etc-passwd', 'etc-passwd'],
  ['a"\r\nSet-Cookie: b\u202egpj.exe', 'a-Set-Cookie-bgpj-exe', 'a-Set-Cookie-b-gpj-exe'],
  ['Café 東京 \ud83d', 'Cafe', 'Café-東京'],
  ['NUL', 'NUL-chat', 'NUL-chat'],
  ['', 'chat', 'chat'],
  ['𠮷'.repeat(200), 'chat', '𠮷'.repeat(60)],
])('names the file safely (%#)', async (title, plain, name) => {
  const { ada, store } = startServer()
  const { headers } = await download(ada, (await createChat(store, 'ada', { title })).recordId)
  expect(headers.get('content-disposition')).toBe(
    `attachment; filename="${plain}.md"; filename*=UTF-8''${encodeURIComponent(name)}.md`,
  )
})

it('exports a chat that is longer than a page of records', async () => {
  const { ada, store } = startServer({ store: memoryStore() })
  const chatId = await ada.newChat()
  const texts = Array.from({ length: 1100 }, (_, n) => String(n))
  for (const id of texts) await appendMessage(store, { id, chatId, userId: 'ada', role: 'user', content: id })
  const { messages } = await (await download(ada, chatId, 'json')).json()
  expect(messages.map(({ content }) => content)).toEqual(texts)
})

it("refuses another user's chat as if it did not exist, and an unknown format", async () => {
  const { ada, bob } = startServer()
  const chatId = await ada.newChat()
  const answers = [download(bob, chatId), download(ada, 'none'), download(ada, chatId, 'constructor')]
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([404, 404, 400])
})
