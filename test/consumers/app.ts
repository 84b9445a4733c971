import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, onTestFinished } from 'vitest'
import { fromRoot } from '../../scripts/vite-parts.js'
import { newContext, send } from '../browser/harness.js'
import { settled, threadOf } from '../browser/thread.js'
import { launch } from './commands.js'

/** A folder outside the checkout, with the files of `apps/<name>` if there are any. It goes after the file's tests. */
export function newApp(name) {
  const folder = mkdtempSync(join(tmpdir(), `turnwire-${name}-`))
  const files = fromRoot(`test/consumers/apps/${name}`)
  if (existsSync(files)) cpSync(files, folder, { recursive: true })
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Runs a server until the test ends, and waits for the URL that it prints. */
export async function start(app, command, env = {}) {
  const server = launch(app, command.split(' '), env)
  onTestFinished(server.stop)
  const url = await new Promise((resolve, reject) => {
    server.child.stdout.on('data', () => {
      const [printed] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(server.output()) ?? []
      if (printed) resolve(printed)
    })
    server.ended.then(({ output }) => reject(new Error(`${command} ended: ${output}`)))
  })
  return { ...server, url }
}

/** The app's type errors and those in turnwire's declarations. Other packages' declarations have some of their own. */
export async function typeErrors(app) {
  const { output } = await launch(app, 'npx tsc --noEmit --skipLibCheck false --pretty false'.split(' ')).ended
  return output.split('\n').filter((line) => /^\S/.test(line) && !/^node_modules\/(?!turnwire\/)/.test(line))
}

/** Has a turn with a tool call and one with highlighted code, and finds both after a reload, with a silent console. */
export async function expectWorkingChat(url) {
  const page = await (await newContext()).newPage()
  const complaints = []
  page.on('console', (message) => {
    if (['warning', 'error'].includes(message.type())) complaints.push(`${message.text()} ${message.location().url}`)
  })
  // A development server compiles on the first request.
  page.setDefaultTimeout(90_000)
  // A page that was rendered on the server sends nothing until it has hydrated, and then it asks for the models.
  await Promise.all([page.waitForResponse('**/api/ai/models'), page.goto(url)])
  await settled(page)

  await send(page, 'What time is it in Tokyo?')
  await page.locator('.tw-answer', { hasText: /\d:\d\d/ }).waitFor()
  await settled(page)
  await send(page, 'Show me Markdown')
  await page.locator('.hljs-keyword').first().waitFor()
  await settled(page)
  expect(await page.locator('.tw-panel').evaluate((panel) => getComputedStyle(panel).display)).not.toBe('block')

  const thread = await threadOf(page)
  expect(thread).toHaveLength(4)
  await page.reload()
  await expect.poll(() => threadOf(page), { timeout: 30_000 }).toEqual(thread)
  expect(complaints).toEqual([])
}
