import { writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { createChatClient } from 'turnwire/client'
import { expect, it } from 'vitest'
import { watch } from '../support/chat-client.js'
import { runCli, startCli } from '../support/cli.js'
import { serveOnLoopback } from '../support/loopback.js'
import { scratchFile } from '../support/scratch.js'
import { sse, streamResponse } from '../support/sse.js'

it('serves both pages, and keeps a finished and an interrupted turn through a restart', async () => {
  const db = scratchFile()
  const first = await startCli(['--db', db])
  for (const page of ['/', '/wire']) expect(await (await fetch(first.url + page)).text()).toContain('id="root"')
  const session = createChatClient({ baseUrl: first.url }).chat(null)
  const state = watch(session)
  await session.send('What time is it?')
  void session.send('Answer slowly')
  await expect.poll(() => state().messages[3]?.status).toBe('streaming')
  expect((await first.kill()).code).toBe(0)

  const second = await startCli(['--db', db])
  const reopened = watch(createChatClient({ baseUrl: second.url }).chat(state().chatId))
  await expect
    .poll(() => reopened().messages.map((message) => message.status))
    .toEqual(['complete', 'complete', 'complete', 'interrupted'])
  expect(reopened().messages[3].content).toBe(state().messages[3].content)
})

it('offers the development sign-in and the gateway only to its own pages on this machine', async () => {
  const { url } = await startCli(['--db', scratchFile()])
  const statusWith = (headers, path = '/api/auth/token') =>
    new Promise((resolve) =>
      request(url + path, { method: 'POST', headers }, (response) => resolve(response.resume().statusCode)).end(),
    )
  for (const headers of [{}, { origin: url }]) expect(await statusWith(headers)).toBe(200)
  expect(await statusWith({}, '/v1/ai/text')).toBe(401)
  for (const headers of [
    { origin: 'https://other.test' },
    { origin: 'null' },
    { host: 'rebound.test' },
    { 'x-forwarded-for': '203.0.113.9' },
    { 'sec-fetch-site': 'cross-site' },
  ]) {
    for (const path of ['/api/auth/token', '/api/mock/balance', '/v1/ai/text'])
      expect([path, headers, await statusWith(headers, path)]).toEqual([path, headers, 403])
  }
})

it.each([
  [[], 8, 'mock'],
  [['--live'], 3, 'openai'],
])('with the flags %j and an OpenAI key offers %i models from %s', async (flags, count, provider) => {
  const { url, output } = await startCli(['--db', scratchFile(), ...flags], {
    OPENAI_API_KEY: 'fake-key',
    OPENAI_BASE_URL: 'http://127.0.0.1:9',
  })
  const models = watch(createChatClient({ baseUrl: url }).models)
  await expect.poll(() => models().models.map((model) => model.provider)).toEqual(Array(count).fill(provider))
  expect(output()).not.toContain('fake-key')
})

it.each([
  [{ OPENAI_API_KEY: 'fake-other-key' }, null],
  [{ OPENAI_COMPATIBLE_API_KEY: 'fake-key' }, 'Bearer fake-key'],
])('answers from an OpenAI-compatible server, which with %j gets the authorization %s', async (env, authorization) => {
  const requests = []
  const local = await serveOnLoopback(async (request) => {
    requests.push([request.url, request.headers.get('authorization'), (await request.json()).model])
    return streamResponse([sse({ choices: [{ delta: { content: 'Hello' }, finish_reason: 'stop' }] }, '[DONE]')])
  })
  const { url } = await startCli(
    ['--db', scratchFile(), '--live', '--base-url', local.url, '--model', 'llama3.2:3b'],
    env,
  )
  const session = createChatClient({ baseUrl: url }).chat(null)
  const state = watch(session)
  await session.send('Hi')
  await expect.poll(() => state().messages[1]).toMatchObject({ content: 'Hello', status: 'complete' })
  expect(requests[0]).toEqual([`${local.url}/v1/chat/completions`, authorization, 'llama3.2:3b'])
})

it("with --live calls a ready provider through the gateway, with its key and at the caller's expense", async () => {
  const keys = []
  const upstream = await serveOnLoopback((request) => {
    keys.push(request.headers.get('authorization'))
    const usage = { prompt_tokens: 1000, completion_tokens: 10 }
    return streamResponse([sse({ choices: [{ delta: { content: 'Hello' }, finish_reason: 'stop' }], usage }, '[DONE]')])
  })
  const env = { CEREBRAS_API_KEY: 'fake-key', CEREBRAS_BASE_URL: upstream.url }
  const client = createChatClient({ baseUrl: (await startCli(['--db', scratchFile(), '--live'], env)).url })
  const balances = watch(client.query('turnwire-balances'))
  await client.chat(null).send('Hi')
  await expect.poll(() => balances().records[0]?.data.credits).toBeLessThan(1000)
  expect(keys).toEqual(['Bearer fake-key'])
})

it.each([
  [['serve', '--live', '--model', 'm'], 'Use these together: --live --base-url URL --model ID.'],
  [['serve', '--live', '--base-url', 'localhost:1', '--model', 'm'], '--base-url is not an http or https URL.'],
  [['serve', '--prot', '1'], "Unknown option '--prot'. See turnwire --help."],
  [['serve', '--port', 'http'], '--port needs a number from 0 to 65535, not "http".'],
  [['serve', '--live'], '--live needs a key in ANTHROPIC_API_KEY, OPENAI_API_KEY or CEREBRAS_API_KEY.'],
  [['sevre'], 'There is no command "sevre". See turnwire --help.'],
])('answers %j with a sentence', async (args, sentence) => {
  expect(await runCli(args).ended).toEqual({ code: 1, output: `turnwire: ${sentence}\n` })
})

it('names a busy port and a file that is no database', async () => {
  const { port } = new URL((await serveOnLoopback(() => new Response())).url)
  const db = scratchFile()
  expect((await runCli(['serve', '--db', db, '--port', port]).ended).output).toBe(
    `turnwire: Port ${port} is in use. Choose another with --port.\n`,
  )
  const notes = scratchFile('notes.txt')
  writeFileSync(notes, 'Not a database. '.repeat(100))
  expect((await runCli(['serve', '--db', notes]).ended).output).toBe(
    `turnwire: Could not open the database ${notes}: file is not a database.\n`,
  )
})
