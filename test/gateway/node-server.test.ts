import { getRequestListener } from '@hono/node-server'
import { readOpenAICompatibleSseUsage } from 'turnwire/gateway'
import { expect, test } from 'vitest'
import { HELLO, startWithUpstream, TOKENS, USAGE } from './upstream.js'

// In a file of its own, because the replacement cannot be undone.
test('the gateway works where @hono/node-server has replaced the global Request and Response', async () => {
  const original = Response
  getRequestListener(() => new Response())
  expect(Response).not.toBe(original)

  const { openai, ada, lines, url } = await startWithUpstream()
  const { completions } = (await openai()).chat
  const body = { model: 'chat', messages: HELLO }
  expect((await completions.create(body)).choices[0].message.content).toBe('Hi there')
  expect(await completions.stream(body).finalContent()).toBe('Hi there')
  expect(await (await ada.request('stream', body)).text()).toContain('" there"')
  expect(lines.map(({ metadata }) => metadata)).toEqual([TOKENS, TOKENS, TOKENS])
  await expect(completions.create({ ...body, model: 'nope' })).rejects.toMatchObject({
    status: 422,
    code: 'unsupported_model',
  })
  const fetched = await fetch(url, { method: 'POST', body: '{"stream":true}' })
  expect(await readOpenAICompatibleSseUsage(fetched)).toEqual(USAGE)
})
