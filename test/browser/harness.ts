import { fileURLToPath } from 'node:url'
import { serveStatic } from '@hono/node-server/serve-static'
import { Hono } from 'hono'
import { createMockServer } from 'turnwire/mock'
import { afterAll, expect, onTestFinished } from 'vitest'
import { serveOnLoopback } from '../support/loopback.js'
import { launchChromium } from './chromium.mjs'

const PLAYGROUND = fileURLToPath(new URL('../../dist/playground', import.meta.url))

let browser
afterAll(async () => {
  await (await browser)?.close()
  browser = undefined
})

/**
 * Serves built pages (the playground, unless `root` says otherwise) and a mock server made with the other options.
 * `intercept(request, pass)` may answer an API request itself.
 */
export async function startApp({ root = PLAYGROUND, intercept = (request, pass) => pass(request), ...options } = {}) {
  const chat = createMockServer({ logger: { warn() {}, error() {} }, ...options })
  onTestFinished(() => chat.close())
  const app = new Hono()
    .on('ALL', ['/api/*', '/v1/ai/*'], (c) => intercept(c.req.raw, chat.fetch))
    .get('*', serveStatic({ root }))
  return { ...(await serveOnLoopback(app.fetch)), store: chat.store }
}

/** A browser profile for this test. The test fails if one of its pages throws. */
export async function newContext(options = {}) {
  browser ??= launchChromium()
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 800 }, ...options })
  context.setDefaultTimeout(15_000)
  const thrown = []
  context.on('weberror', (error) => thrown.push(error.error().message))
  onTestFinished(async () => {
    await context.close()
    expect(thrown).toEqual([])
  })
  return context
}

export async function openPage(url, context = undefined) {
  const page = await (context ?? (await newContext())).newPage()
  await page.goto(url)
  return page
}

export const composer = (page) => page.getByRole('textbox', { name: 'Message', exact: true })
export const button = (page, name) => page.getByRole('button', { name, exact: true })

export async function send(page, text) {
  await composer(page).fill(text)
  await composer(page).press('Enter')
}
