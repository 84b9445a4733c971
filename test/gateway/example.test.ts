import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { createAIClient } from 'turnwire/gateway'
import { expect, onTestFinished, test, vi } from 'vitest'
import { SECRET, sign } from '../support/chat-server.js'
import { collect } from '../support/sse.js'
import { KEY, startWithUpstream } from './upstream.js'

/** Inside the project, so that its packages resolve. */
function writeExample(code) {
  mkdirSync('.turnwire', { recursive: true })
  const folder = mkdtempSync(resolve('.turnwire/example-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const paths = { 'turnwire/*': [resolve('src/*/index.ts')] }
  const config = { extends: resolve('tsconfig.json'), compilerOptions: { paths }, include: ['example.ts'] }
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify(config))
  writeFileSync(`${folder}/example.ts`, code)
  return folder
}

test('the custom provider of docs/gateway.md compiles, answers and bills', async () => {
  const { url, requests } = await startWithUpstream()
  const [, code] = /```ts\n(.*?)```/s.exec(readFileSync('docs/gateway.md', 'utf8'))
  const onLoopback = code.replace(/https:\/\/[^']+/, url)
  expect(onLoopback).not.toContain('https:')
  const folder = writeExample(onLoopback)
  const compiled = spawnSync(resolve('node_modules/.bin/tsc'), ['-p', folder], { encoding: 'utf8' })
  expect([compiled.stdout, compiled.status]).toEqual(['', 0])

  vi.stubEnv('JWT_SECRET', SECRET).stubEnv('DEEPSEEK_API_KEY', KEY)
  onTestFinished(() => vi.unstubAllEnvs())
  const { ai, ledger } = await import(`${folder}/example.ts`)
  onTestFinished(() => ai.close())
  const getAuthToken = () => sign({ sub: 'ada' })
  const client = createAIClient({
    baseUrl: 'http://gateway.test',
    getAuthToken,
    fetch: (...call) => ai.fetch(new Request(...call)),
  })
  expect((await client.models()).items[0].modalities).toEqual(['text', 'stream', 'openai'])
  expect((await client.text({ prompt: 'Hello' })).parts).toEqual([{ type: 'text', text: 'Hi there' }])
  expect((await collect(await client.stream({ prompt: 'Hello' }))).at(-1).type).toBe('finish')
  expect(requests[0]).toMatchObject({ body: { model: 'deepseek-chat' }, headers: { authorization: `Bearer ${KEY}` } })
  const price = 10 * 100 + 900 + 20 * 7
  expect(await ledger.balance('ada')).toMatchObject({
    balance_microcredits: 1_000_000 - 2 * price,
    reserved_microcredits: 0,
  })
})
