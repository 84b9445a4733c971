import { mkdirSync, renameSync, rmdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, inject, test } from 'vitest'
import { expectWorkingChat, newApp, start, typeErrors } from './app.js'
import { run } from './commands.js'

const app = newApp('next')
const env = { JWT_SECRET: 'a secret for this test, of more than 32 bytes' }
let built

beforeAll(async () => {
  await run(app, 'npm install', inject('tarball'))
  await run(app, 'npx turnwire add ai-chat')
  await run(app, 'npx turnwire add server')
  // From the Pages Router to the App Router, as `add` suggests.
  mkdirSync(join(app, 'src/app/assistant'))
  renameSync(join(app, 'src/pages/assistant.tsx'), join(app, 'src/app/assistant/page.tsx'))
  rmdirSync(join(app, 'src/pages'))
  built = await run(app, 'npx next build')
})

test('a Next.js app on React 19 type-checks, and builds with no warning', async () => {
  expect(built).not.toMatch(/warn/i)
  expect(await typeErrors(app)).toEqual([])
})

test('it completes a turn through a route handler, on SQLite', async () => {
  const { url } = await start(app, 'npx next start -H 127.0.0.1 -p 0', env)
  await expectWorkingChat(`${url}/assistant`)
})

test('a server component renders the panel and Markdown', async () => {
  const { url } = await start(app, 'npx next start -H 127.0.0.1 -p 0', env)
  const html = await (await fetch(url)).text()
  expect(html).toContain('<strong>server</strong>')
  expect(html).toContain('class="tw-panel"')
})

test('it completes a turn in development', async () => {
  const { url } = await start(app, 'npx next dev -H 127.0.0.1 -p 0', env)
  await expectWorkingChat(`${url}/assistant`)
})

// Last, since it replaces the build.
test('it also builds with webpack, the default before Next.js 16, and completes a turn', async () => {
  await run(app, 'npx next build --webpack')
  const { url } = await start(app, 'npx next start -H 127.0.0.1 -p 0', env)
  await expectWorkingChat(`${url}/assistant`)
})
