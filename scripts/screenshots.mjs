// Photographs the playground into `screenshots/`: every state, light and dark, on a phone and on a desktop.
// `node scripts/screenshots.mjs tool error` takes only those states.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { serve } from '@hono/node-server'
import { serveStatic } from '@hono/node-server/serve-static'
import { Hono } from 'hono'
import { build, runnerImport } from 'vite'
import { launchChromium } from '../test/browser/chromium.mjs'

const load = async (path) => (await runnerImport(path)).module
const { createMockServer, mockModel } = await load('./src/mock/index.ts')
const { improvise } = await load('./src/mock/improvise/improvise.ts')
const { appendMessage, createChat, loadMessages, updateChat } = await load('./src/server/index.ts')

const DAY_MS = 86_400_000
const SCREENS = [
  { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
  { viewport: { width: 1280, height: 800 } },
]
/** Titles, by how many days ago the chat was held. */
const HISTORY = [
  [45, ['Onboarding checklist', 'Postgres index for the audit log']],
  [12, ['Names for the billing service', 'Why is this regex slow?', 'Lisbon in three days']],
  [3, ['Release notes for 2.4', 'Migrate the cron jobs to a queue without losing any', 'Q3 churn by plan']],
  [1, ['Reply to the security questionnaire', 'Flaky checkout test']],
  [0, ['Summarise the design review']],
]

const button = (page, name) => page.getByRole('button', { name, exact: true })
const settled = (page) => page.locator('.tw-panel:is([data-status=idle], [data-status=error])').waitFor()

async function ask(page, text, { wait = true } = {}) {
  await page.getByRole('textbox', { name: 'Message' }).fill(text)
  await button(page, 'Send').click()
  await page.locator('[data-role=user]', { hasText: text }).waitFor()
  if (wait) await settled(page)
}

async function showHistory(page) {
  if (await button(page, 'Open history').isVisible()) await button(page, 'Open history').click()
}

const STATES = {
  async empty() {},
  async streaming(page) {
    await ask(page, 'Walk me through the life of a message, slowly', { wait: false })
    await page.getByText('The model speaks').waitFor()
    await ask(page, 'And what if I reload halfway?', { wait: false })
  },
  async tool(page) {
    await ask(page, 'What time is it in Atlantis?')
    await ask(page, 'What time is it in Tokyo?')
    await page.locator('summary').last().click()
    await page.getByText('Result', { exact: true }).waitFor()
    await page.getByRole('log').evaluate((log) => log.scrollTo(0, log.scrollHeight))
  },
  async error(page) {
    await ask(page, 'Fail halfway, so I can retry')
  },
  async picture(page) {
    await ask(page, 'Draw a lighthouse at night')
    await page.getByRole('img', { name: 'Image from the assistant' }).evaluate((image) => image.decode())
  },
  async balance(page) {
    await ask(page, 'Hello')
    await page.getByRole('button', { name: /credits$/ }).click()
  },
  async spent(page) {
    await STATES.balance(page)
    await button(page, 'Spend it all').click()
    await button(page, '0 credits').waitFor()
    await page.getByRole('textbox', { name: 'Message' }).fill('One more question')
    await button(page, 'Send').click()
    await button(page, 'Top up and retry').waitFor()
  },
  async markdown(page) {
    await ask(page, 'Should I debounce a search box?')
    await page.locator('.hljs-keyword').first().waitFor()
    await page.getByRole('textbox', { name: 'Message' }).blur()
    await page.mouse.move(0, 0)
  },
  async 'long-history'(page, store) {
    const { recordId: chatId } = await createChat(store, 'demo', { title: 'Planning the spring launch' })
    for (let week = 1; week <= 40; week++) {
      const message = (role, content) => ({ id: `${role}-${week}`, chatId, userId: 'demo', role, content })
      await appendMessage(store, message('user', `What is left for week ${week}?`))
      await appendMessage(
        store,
        message('assistant', 'Two things: **the pricing page**, and a last pass over the docs.'),
      )
    }
    await page.goto(`${page.url()}?chat=${chatId}`)
    await page.getByText('week 40').waitFor()
    await page.getByRole('log').evaluate((log) => log.scrollBy(0, -300))
    await button(page, 'Jump to latest').waitFor()
  },
  async summary(page, store) {
    await ask(page, 'What time is it in Lisbon?')
    await ask(page, 'What time is it in Tokyo?')
    const chatId = new URL(page.url()).searchParams.get('chat')
    const [, answer] = await loadMessages(store, chatId, 'demo')
    const compactedSummary = '- The user is planning a call with **Lisbon**.\n- They asked for the time there.'
    await updateChat(store, chatId, 'demo', { compactedSummary, compactedThroughId: answer.recordId })
    await page.getByText('Earlier messages summarised').click()
  },
  async history(page) {
    await showHistory(page)
    await button(page, 'Open Flaky checkout test').click()
    await page.getByRole('heading', { name: 'Flaky checkout test' }).waitFor()
    await showHistory(page)
    await button(page, 'Open Flaky checkout test').hover()
  },
  async delete(page) {
    await STATES.history(page)
    await button(page, 'Delete Flaky checkout test').click()
  },
}

/** The mock's own answers at once, except that a slow one halts in mid-sentence and the Markdown one fits a screen. */
function reply(call) {
  const events = improvise(call).filter((event) => !event.pace)
  if (/slowly/.test(call.text)) return [events[0].split(' and your browser')[0], { stall: Number.POSITIVE_INFINITY }]
  return /debounce/.test(call.text) ? events[0].replace(/### How[^>]*(>.*)[\s\S]*/, '$1') : events
}

async function seedHistory(store) {
  const { now } = Date
  for (const [daysAgo, titles] of HISTORY) {
    // The store stamps rows from the clock, and has no other way to backdate them.
    Date.now = () => now() - daysAgo * DAY_MS
    for (const title of titles) await createChat(store, 'demo', { title })
  }
  Date.now = now
}

async function photograph(state, screen, colorScheme) {
  const model = mockModel({ replies: reply, pace: { chunkSize: 200 } })
  const chat = createMockServer({ model, credits: 1000, logger: { warn() {}, error() {} } })
  await seedHistory(chat.store)
  const app = new Hono().all('/api/*', (c) => chat.fetch(c.req.raw)).get('*', serveStatic({ root: site }))
  const { server, port } = await new Promise((resolve) => {
    const options = { fetch: app.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false }
    const server = serve(options, ({ port }) => resolve({ server, port }))
  })
  const page = await browser.newPage({ ...screen, colorScheme, reducedMotion: 'reduce', deviceScaleFactor: 1.25 })
  try {
    await page.goto(`http://127.0.0.1:${port}/`)
    await page.getByRole('combobox', { name: 'Model' }).waitFor()
    await page.locator('[data-chat-id]').first().waitFor({ state: 'attached' })
    await STATES[state](page, chat.store)
    const path = `screenshots/${state}-${colorScheme}-${screen.viewport.width}.png`
    await page.screenshot({ path, animations: 'disabled' })
    console.log(path)
  } finally {
    await page.close()
    await chat.close()
    server.close()
    server.closeAllConnections()
  }
}

const states = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STATES)
const unknown = states.find((state) => !Object.hasOwn(STATES, state))
if (unknown) throw new Error(`There is no state "${unknown}". Choose from: ${Object.keys(STATES).join(', ')}.`)

const browser = await launchChromium()
const site = mkdtempSync(join(tmpdir(), 'turnwire-screenshots-'))
try {
  await build({ logLevel: 'warn', build: { outDir: site } })
  for (const state of states) {
    for (const screen of SCREENS) for (const scheme of ['light', 'dark']) await photograph(state, screen, scheme)
  }
} finally {
  await browser.close()
  rmSync(site, { recursive: true, force: true })
}
