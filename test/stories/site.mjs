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

/**
 * Shows a story and waits until it has reached its state; throws if it does not. It takes the place of the page's last
 * story, as in Storybook's own window, which is much quicker than a page load.
 */
export async function showStory(page, site, id) {
  const canSwitch = page.url().startsWith(`${site.url}iframe.html`) && !(await page.evaluate(failureOf))
  if (canSwitch) {
    await page.evaluate((storyId) => window.__STORYBOOK_ADDONS_CHANNEL__.emit('setCurrentStory', { storyId }), id)
  } else {
    await page.goto(`${site.url}iframe.html?id=${id}&globals=pace:instant`)
  }
  await page.waitForFunction(
    (storyId) => window.__STORYBOOK_ADDONS_CHANNEL__?.last('storyFinished')?.[0].storyId === storyId,
    id,
    { timeout: STORY_MS, polling: 20 },
  )
  const failure = await page.evaluate(failureOf)
  if (failure) throw new Error(`${id}: ${failure}`)
  await page.locator('.stage > :not(h1)').first().waitFor({ state: 'attached' })
  await atRest(page)
}

/** Runs in the page. Storybook reports a story whose `play` threw as a success, so the errors are read instead. */
function failureOf() {
  const events = ['playFunctionThrewException', 'storyThrewException']
  return events.flatMap((event) => window.__STORYBOOK_ADDONS_CHANNEL__?.last(event) ?? [])[0]?.message.split('\n')[0]
}

/** Waits for fonts, images and two frames. */
export async function atRest(page) {
  await page.evaluate(async () => {
    await document.fonts.ready
    await Promise.allSettled([...document.images].map((image) => image.loading === 'lazy' || image.decode()))
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))
  })
}
