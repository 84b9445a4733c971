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
      { type: 'source', sourceId: '2', title: 'Zones', url: 'https://a.test/a_(b)?c&d' },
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
    'When?',
    '## Assistant',
    '*then, stopped*',
    'Tool: get\\_time',
    `\`\`\`json\n${call}\n\`\`\``,
    'At **noon**.',
    'Source: \\[Clock\\]',
    'Source: [Zones](<https://a.test/a_(b)?c&d>)\n',
  ])
  const json = await (await download(ada, chatId, 'json')).text()
  expect(json).not.toContain('SECRET')
  const messages = (await ada.rows(chatId))
    .slice(1)
    .map(({ id, content, parts }) => ({ id, content, ...(parts && { parts }) }))
  expect(JSON.parse(json)).toMatchObject({ version: 1, id: chatId, title: 'Plans', messages })
})

async function markdownOf({ ada, store }, title, ...answers) {
  const { recordId: chatId } = await createChat(store, 'ada', { title })
  for (const [at, answer] of answers.entries())
    await appendMessage(store, { id: chatId + at, chatId, userId: 'ada', role: 'assistant', content: '', ...answer })
  return (await download(ada, chatId)).text()
}

it.each([
  ['1. **Run** `a | b` if a < b:\n\n   ```sh\n   # <b>\n\n     ls\n   ```\n2. See <https://a.test>.'],
  ['| a | b |\n|---|---|\n| [c](d) | e |'],
  ['# Plan\n## User\nText\n---', '### Plan\n#### User\nText\n***'],
  ['Cut:\n~~~js\nlet a', 'Cut:\n\n```js\nlet a\n```'],
  ['<b> `<i>` ![a](b)', '&lt;b> <code>&lt;i></code> &#33;[a](b)'],
])('writes a message as Markdown to be read (%#)', async (content, expected = content) => {
  const markdown = await markdownOf(startServer({ store: memoryStore() }), 'Title', { content })
  expect(markdown.split(' UTC*\n\n')[1]).toBe(`${expected}\n`)
})

it('lets no title or message forge a heading, swallow the next, or hold HTML or an image', async () => {
  const setup = startServer({ store: memoryStore() })
  const pieces = [
    ...[
      '\n',
      '\n',
      '\n',
      '\r',
      ' ',
      '    ',
      '\t',
      '> ',
      '- ',
      '1. ',
      '|',
      '\n|-|-|\n',
      '[^a]: ',
      '[a](',
      'www.a.test/',
    ],
    ...['```', '\n```', '`', '~~~', '## User', '#', '===', '-', '<h2>', '<!--', '![a](b)', '*', '\\', '&lt;', 'x'],
  ]
  const hostile = fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }).map((chosen) => chosen.join(''))
  const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)]
  const keepsShape = fc.asyncProperty(hostile, hostile, async (name, text) => {
    const title = `x${name}`
    const answers = [
      { content: text },
      { parts: [{ type: 'reasoning', text }] },
      { parts: [{ type: 'source', sourceId: '1', title: text, url: `https://${name}` }] },
    ]
    const tree = unified()
      .use(remarkParse)
      .use(remarkGfm)
      .parse(await markdownOf(setup, title, ...answers))
    const nodes = nodesOf(tree)
    const headings = nodes.filter(({ depth }) => depth < 3)
    const textOf = (node) =>
      nodesOf(node)
        .map(({ value = '' }) => value)
        .join('')
    expect(headings.map(textOf)).toEqual([title.replace(/\s+/g, ' ').trim(), 'Assistant', 'Assistant', 'Assistant'])
    expect(tree.children).toEqual(expect.arrayContaining(headings))
    const isLive = ({ type, value }) => type.startsWith('image') || (type === 'html' && !/^<\/?code>$/.test(value))
    expect(nodes.filter(isLive)).toEqual([])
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
