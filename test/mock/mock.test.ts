import { generateText, streamText } from 'ai'
import { createMockServer, mockModel } from 'turnwire/mock'
import { describe, expect, it, onTestFinished } from 'vitest'
import { collect, overlayOf } from '../support/sse.js'

describe('mockModel', () => {
  it('gives its replies in order, and repeats the last', async () => {
    const model = mockModel({ replies: ['One', [{ reasoning: 'Hm' }, 'Two']] })
    const results = []
    for (const prompt of ['a', 'b', 'c']) results.push(await generateText({ model, prompt }))
    expect(results.map(({ text, reasoningText }) => [text, reasoningText])).toEqual([
      ['One', undefined],
      ['Two', 'Hm'],
      ['Two', 'Hm'],
    ])
  })

  it('cites sources and makes files', async () => {
    const reply = [
      { source: { url: 'https://example.com', title: 'A page' } },
      { source: { title: 'A paper' } },
      { file: { mediaType: 'image/png', data: new Uint8Array([1, 2]) } },
    ]
    const model = mockModel({ replies: [reply] })
    for (const result of [await generateText({ model, prompt: 'a' }), streamText({ model, prompt: 'a' })]) {
      expect(await result.sources).toMatchObject([
        { url: 'https://example.com' },
        { sourceType: 'document', title: 'A paper' },
      ])
      expect(await result.files).toMatchObject([{ mediaType: 'image/png', base64: 'AQI=' }])
    }
  })

  it('answers the same question differently the second time', async () => {
    const model = mockModel({ pace: { delayMs: 0 } })
    const ask = async () => (await generateText({ model, prompt: 'Suggest a name' })).text
    expect([await ask(), await ask()]).toEqual([expect.stringContaining('Juniper'), expect.stringContaining('Harbour')])
  })

  it('streams whole characters at the pace that the script sets', async () => {
    const model = mockModel({ replies: [['a😀b', { pace: { chunkSize: 1 } }, 'cd']], pace: { chunkSize: 2 } })
    expect(await collect(streamText({ model, prompt: 'a' }).textStream)).toEqual(['a😀', 'b', 'c', 'd'])
  })

  it('fails where the script says, and ends a stall when the call is aborted', async () => {
    await expect(generateText({ model: mockModel({ replies: [[{ error: 'Down' }]] }), prompt: 'a' })).rejects.toThrow(
      'Down',
    )
    const model = mockModel({ replies: [[{ stall: Number.POSITIVE_INFINITY }]] })
    await expect(generateText({ model, prompt: 'a', abortSignal: AbortSignal.timeout(5) })).rejects.toThrow('timeout')
  })
})

describe('the mock server', () => {
  async function signIn(body = undefined) {
    const server = createMockServer({ model: mockModel({ pace: { delayMs: 0 } }), logger: { warn() {}, error() {} } })
    onTestFinished(() => server.close())
    const post = (path, data, headers = {}) =>
      server.fetch(new Request(`http://chat.test/api${path}`, { method: 'POST', headers, body: JSON.stringify(data) }))
    const { token, error } = await (await post('/auth/token', body)).json()
    const headers = { authorization: `Bearer ${token}` }
    const { chat } = await (await post('/ai/chats', {}, headers)).json()
    const ask = async (content) =>
      overlayOf(await post('/ai/chat', { chatId: chat.id, userMessageId: 'u', content }, headers))
    return { chat, ask, error }
  }

  it('signs in the user that is asked for, or a default one', async () => {
    expect([(await signIn({ user: 'bob' })).chat.userId, (await signIn()).chat.userId]).toEqual(['bob', 'demo'])
    expect((await signIn({ user: 4 })).error).toContain('"user"')
  })

  it('sends reasoning and sources', async () => {
    const { parts } = await (await signIn()).ask('Think it through, and cite sources')
    expect(parts.map(({ type }) => type)).toEqual(expect.arrayContaining(['reasoning', 'text', 'source']))
  })

  it.each([
    ['Hello', 'done', /mock model/],
    ['Show me some Markdown', 'done', /\|---\|[\s\S]*```ts/],
    ['Write a long answer', 'done', /### 6\./],
    ['What time is it in New York?', 'done', /\d\d:\d\d.*America\/New_York/],
    ['What time is it in Atlantis?', 'done', /doesn't know that place/],
    ['Show me some math and a diagram', 'done', /\$\$[\s\S]*\n\n```mermaid/],
    ['Draw a flowchart', 'done', /```mermaid/],
    ['Answer in Hebrew', 'done', /^SDK הוא/],
    ['مرحبا', 'done', /^SDK هي/],
    ['Please fail', 'error', /^$/],
    ['Fail halfway', 'error', /starts well/],
  ])('answers %j from the prompt', async (question, status, content) => {
    expect(await (await signIn()).ask(question)).toMatchObject({ status, content: expect.stringMatching(content) })
  })
})
