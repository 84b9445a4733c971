import { beforeAll, expect, inject, test } from 'vitest'
import { expectWorkingChat, newApp, start, typeErrors } from './app.js'
import { run } from './commands.js'

const app = newApp('vite')

beforeAll(async () => {
  await run(app, 'npm install', inject('tarball'))
  await run(app, 'npx turnwire add ai-chat')
  await run(app, 'npx turnwire add server')
})

async function startWithServer(command) {
  const server = await start(app, 'npx tsx src/ai/server.ts', { PORT: '0' })
  return start(app, `${command} --host 127.0.0.1 --port 0`, { CHAT_SERVER: server.url })
}

test('a Vite app on React 18 type-checks, with the declarations of every entry point', async () => {
  expect(await run(app, 'npm ls react')).not.toMatch(/react@19/)
  expect(await typeErrors(app)).toEqual([])
})

test('it builds with no warning, and completes a turn', async () => {
  expect(await run(app, 'npx vite build --logLevel warn')).toBe('')
  await expectWorkingChat((await startWithServer('npx vite preview')).url)
})

test('it completes a turn in development, in strict mode', async () => {
  await expectWorkingChat((await startWithServer('npx vite')).url)
})
