import { resolve } from 'node:path'
import { buildImageMessage, createAIClient } from 'turnwire/gateway'
import { build } from 'vite'
import { expect, test } from 'vitest'
import { serveOnLoopback } from '../support/loopback.js'
import { collect, sse, streamResponse } from '../support/sse.js'
import { chunk, greet, stalled, startWithUpstream } from './upstream.js'

const ASK = { model: 'chat', prompt: 'Hello' }

async function start(answer = greet, methods = {}) {
  const gateway = await startWithUpstream(answer, { methods })
  const { url } = await serveOnLoopback(gateway.ai.fetch)
  return { ...gateway, client: createAIClient({ baseUrl: `${url}/`, getAuthToken: gateway.ada.token }) }
}

test('the client lists models, and gets text, streams and images', async () => {
  const { client } = await start(greet, {
    image_create: () => ({ job_id: 'theirs', status: 'queued', poll_after_ms: 1 }),
    image_fetch: (ctx) => ({
      job_id: 'theirs',
      status: 'succeeded',
      result: buildImageMessage(ctx, [{ url: 'data:image/png,' }]),
    }),
  })
  expect((await client.models()).items).toMatchObject([{ id: 'chat' }])
  expect((await client.text(ASK)).parts).toEqual([{ type: 'text', text: 'Hi there' }])
  const chunks = await collect(await client.stream(ASK))
  expect(chunks.map(({ delta }) => delta ?? '').join('')).toBe('Hi there')
  const { job_id } = await client.image_create(ASK)
  await expect.poll(() => client.image_result({ job_id })).toMatchObject({ result: { parts: [{ type: 'file' }] } })
})

test('a refusal rejects with its status and code', async () => {
  const { client } = await start()
  const refusal = { name: 'ChatError', status: 422, code: 'unsupported_model' }
  await expect(client.text({ model: 'nope' })).rejects.toMatchObject(refusal)
  await expect(client.stream({ model: 'nope' })).rejects.toMatchObject(refusal)
})

test('leaving the loop over a stream aborts the call', async () => {
  const { client, hangUps } = await start(() => stalled(sse(chunk({ content: 'Hi' }))))
  for await (const _ of await client.stream(ASK)) break
  await expect.poll(() => hangUps.length).toBe(1)
})

test('a stream that ends early is an error', async () => {
  const client = createAIClient({ fetch: async () => streamResponse([sse({ type: 'start' })]) })
  await expect(collect(await client.stream(ASK))).rejects.toThrow('broke off')
})

test("the client brings no server code into a browser's bundle", async () => {
  const entry = `export { createAIClient } from ${JSON.stringify(resolve('src/gateway/index.ts'))}`
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [
      { name: 'entry', resolveId: (id) => (id === 'entry' ? id : null), load: (id) => (id === 'entry' ? entry : null) },
    ],
    build: { write: false, rolldownOptions: { input: 'entry', preserveEntrySignatures: 'strict' } },
  })
  const included = Object.entries(output[0].modules).filter(([, { renderedLength }]) => renderedLength > 0)
  const others = included.map(([id]) => id).filter((id) => !/\/src\/(wire|schema)\//.test(id))
  expect(others).toEqual([resolve('src/gateway/create-ai-client.ts')])
})
