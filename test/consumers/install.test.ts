import { statSync } from 'node:fs'
import { expect, inject, test } from 'vitest'
import { expectWorkingChat, newApp, start } from './app.js'
import { run } from './commands.js'

const apps = { tarball: newApp('tarball'), gitUrl: newApp('git') }

test.for(['tarball', 'gitUrl'])('installed in an empty folder from the %s, it serves the chat', async (source) => {
  const app = apps[source]
  await run(app, 'npm install --prefix .', inject(source))
  // This fails if a package's range is not met.
  await run(app, 'npm ls --all')
  const { url } = await start(app, 'npx turnwire serve --port 0')
  await expectWorkingChat(url)
})

test('the tarball stays under 2.5 MB', () => {
  expect(statSync(inject('tarball')).size).toBeLessThan(2_500_000)
})
