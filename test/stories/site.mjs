// The built stories, for the test of them all and for `scripts/story-screenshots.mjs`.
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { serve } from '@hono/node-server'
import { serveStatic } from '@hono/node-server/serve-static'
import { Hono } from 'hono'

/** The site must work wherever it is put. */
const SUB_PATH = '/some/where'
const STORY_MS = 45_000

/** Builds the site into a folder of its own, and serves it on loopback. */
export async function startSite() {
  const root = mkdtempSync(join(tmpdir(), 'turnwire-stories-'))
  const remove = () => rmSync(root, { recursive: true, force: true })
  await promisify(execFile)('npx', ['--no', '--', 'storybook', 'build', '-c', 'stories/.storybook', '-o', root], {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
    env: { ...process.env, NODE_ENV: 'production' },
  }).catch((error) => {
    remove()
    throw new Error(`The stories did not build.\n${error.stdout}${error.stderr}`)
  })

  const app = new Hono()
    .use(async (c, next) => {
      c.header('Cache-Control', 'max-age=3600')
      await next()
    })
    .get(`${SUB_PATH}/*`, serveStatic({ root, rewriteRequestPath: (path) => path.slice(SUB_PATH.length) }))
    .get('/favicon.ico', (c) => c.body(null, 204))
  const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false })
  await once(server, 'listening')

  return {
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}/`,
    stories: Object.values(JSON.parse(readFileSync(join(root, 'index.json'), 'utf8')).entries),
    close() {
      server.close()
      server.closeAllConnections()
      remove()
    },
  }
}

/** Loads a story and waits until it has reached its state. Throws if it does not. */
export async function showStory(page, site, id) {
  await page.goto(`${site.url}iframe.html?id=${id}&globals=pace:instant`, { waitUntil: 'commit' })
  const finished = await page.waitForFunction(
    () => {
      const channel = window.__STORYBOOK_ADDONS_CHANNEL__
      const [failure] = channel?.last('playFunctionThrewException') ?? channel?.last('storyThrewException') ?? []
      return failure?.message ?? channel?.last('storyFinished')?.[0].status
    },
    undefined,
    { timeout: STORY_MS, polling: 20 },
  )
  const status = await finished.jsonValue()
  if (status !== 'success') throw new Error(`${id}: ${status}`)
  await page.locator('.stage > :not(h1)').first().waitFor({ state: 'attached' })
  await atRest(page)
}

/** Waits for fonts, images and two frames. */
export async function atRest(page) {
  await page.evaluate(async () => {
    await document.fonts.ready
    await Promise.allSettled([...document.images].map((image) => image.loading === 'lazy' || image.decode()))
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))
  })
}
