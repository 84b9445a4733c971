import { symlinkSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { SignJWT } from 'jose'
import { createChatClient } from 'turnwire/client'
import { build } from 'vite'
import { expect, it } from 'vitest'
import { fromRoot, SOURCE_ALIASES } from '../../scripts/vite-parts.js'
import { watch } from '../support/chat-client.js'
import { serveOnLoopback } from '../support/loopback.js'
import { scratchApp } from './scratch-app.js'

/** An app after `add server`, compiled, since Node runs no TypeScript and nothing is installed. */
async function appWithServer() {
  const app = scratchApp({ 'package.json': { type: 'module' } })
  await app.turnwire('add server')
  symlinkSync(fromRoot('node_modules'), join(app.folder, 'node_modules'))
  const config = { root: app.folder, resolve: { alias: SOURCE_ALIASES }, build: { ssr: 'src/ai/server.ts' } }
  await build({ ...config, configFile: false, logLevel: 'error' })
  const run = (env) => app.node(['dist/server.js'], { PORT: '0', ...env })
  async function start(env = {}) {
    const server = run(env)
    await expect.poll(server.output, { timeout: 10_000 }).toMatch(/http:\S+\n/)
    return { ...server, url: /http:\S+/.exec(server.output())[0] }
  }
  return { ...app, run, start }
}

const statusOf = (url, method, headers) =>
  new Promise((resolve) => request(url, { method, headers }, (reply) => resolve(reply.resume().statusCode)).end())

it('runs at once with a mock model and a sign-in for this machine alone, and says so', async () => {
  const app = await appWithServer()
  const { url, output, child, ended } = await app.start({ HOST: 'localhost' })
  expect(output()).toMatch(/MOCK MODEL.*\nDEVELOPMENT SIGN-IN.*\n.*http:\/\/127\.0\.0\.1:/)
  const session = createChatClient({ baseUrl: url }).chat(null)
  const state = watch(session)
  await session.send('What time is it in Tokyo?')
  await expect.poll(() => state().messages[1]?.status).toBe('complete')
  expect(JSON.stringify(state().messages[1].parts)).toMatch(/"clock".*"time":/)

  const statuses = (headers) =>
    Promise.all([statusOf(`${url}/api/auth/token`, 'POST', headers), statusOf(`${url}/api/ai/models`, 'GET', headers)])
  const viaVite = { host: 'localhost:5173', origin: 'http://localhost:5173', 'x-forwarded-for': '::1' }
  expect(await statuses(viaVite)).toEqual([200, 200])
  for (const headers of [
    { origin: 'https://localhost.other.test' },
    { host: 'rebound.test' },
    { 'x-forwarded-for': '127.0.0.1, 203.0.113.9' },
    { forwarded: 'for=203.0.113.9' },
    { 'sec-fetch-site': 'cross-site' },
  ])
    expect([headers, await statuses({ ...headers, authorization: 'Bearer development' })]).toEqual([
      headers,
      [401, 401],
    ])

  child.kill('SIGTERM')
  expect((await ended).code).toBe(0)
}, 30_000)

it('in production needs a secret, then takes only its tokens, offers the real model, and names a busy port', async () => {
  const app = await appWithServer()
  const { port, origin } = new URL((await serveOnLoopback(() => new Response())).url)
  const env = { NODE_ENV: 'production', ANTHROPIC_API_KEY: 'fake-key', ANTHROPIC_BASE_URL: origin }
  expect(await app.run(env).ended).toEqual({
    code: 1,
    output: 'Set JWT_SECRET: production has no development sign-in.\n',
  })

  app.write('.env.local', 'JWT_SECRET=fake-secret')
  expect(await app.run({ ...env, PORT: port }).ended).toEqual({
    code: 1,
    output: `Port ${port} is in use. Set PORT to another.\n`,
  })
  const { url } = await app.start(env)
  expect(await statusOf(`${url}/api/auth/token`, 'POST', {})).toBe(401)
  expect(await statusOf(`${url}/api/ai/models`, 'GET', { authorization: 'Bearer development' })).toBe(401)
  const token = await new SignJWT({ sub: 'ada' }).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from('fake-secret'))
  const models = watch(createChatClient({ baseUrl: url, getAuthToken: () => token }).models)
  await expect.poll(() => models().models.map(({ provider }) => provider)).toEqual(['anthropic'])
}, 30_000)
