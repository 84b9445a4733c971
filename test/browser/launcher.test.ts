import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Page } from 'playwright-core'
import { mockModel } from 'turnwire/mock'
import { build } from 'vite'
import { afterAll, beforeAll, expect, it } from 'vitest'
import viteConfig from '../../vite.config.js'
import { createGate } from '../support/gate.js'
import { button, composer, newContext, openPage, startApp } from './harness.js'
import { expectFocus, tabTo } from './keyboard.js'
import { PHONE } from './ui-support.js'

const root = mkdtempSync(join(tmpdir(), 'turnwire-launcher-'))
beforeAll(async () => {
  const host = fileURLToPath(new URL('launcher-host', import.meta.url))
  const { resolve } = viteConfig
  await build({ configFile: false, logLevel: 'error', root: host, resolve, build: { outDir: root } })
})
afterAll(() => rmSync(root, { recursive: true, force: true }))

const withProps = (url: string, props: object) => `${url}/?props=${encodeURIComponent(JSON.stringify(props))}`
const dialog = (page: Page) => page.getByRole('dialog', { name: 'Assistant' })

async function open(page: Page): Promise<void> {
  await tabTo(page, 'Open chat')
  await page.keyboard.press('Enter')
  await expectFocus(page, 'Message')
}

it('loads on first opening, and keeps its chat, draft and running answer while closed and over a reload', async () => {
  const [first, second] = [createGate(), createGate()]
  const replies = [['One', { stall: first }, ' two', { stall: second }, ' three']]
  const { url } = await startApp({ root, model: mockModel({ replies }) })
  const page = await openPage(url)
  const answer = page.locator('[data-role=assistant]')
  const loaded = () => page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name))
  await button(page, 'Open chat').waitFor()
  expect((await loaded()).join()).not.toMatch(/launcher-chat|\/api\//)

  await open(page)
  expect((await loaded()).join()).toMatch(/launcher-chat/)
  await page.keyboard.type('Count\nUnsent')
  await answer.getByText('One').waitFor()
  await page.keyboard.press('Escape')
  await expectFocus(page, 'Open chat')
  expect(await dialog(page).isVisible()).toBe(false)
  first.open()
  await expect.poll(() => answer.textContent()).toContain('One two')

  await page.reload()
  await open(page)
  await answer.getByText('One two').waitFor()
  expect(await composer(page).inputValue()).toBe('Unsent')
  second.open()
  await answer.getByText('One two three').waitFor()

  await tabTo(page, 'New chat', 'Shift+Tab')
  await page.keyboard.press('Enter')
  await expectFocus(page, 'Message')
  await page.getByText('How can I help?').waitFor()
  await page.reload()
  await open(page)
  await page.getByText('How can I help?').waitFor()
})

it.each([
  ['ltr', 'ArrowLeft', -1],
  ['rtl', 'ArrowRight', 1],
])('resizes the side panel by keyboard and pointer, and remembers its width: %s', async (dir, wider, outward) => {
  const page = await openPage(withProps((await startApp({ root })).url, { variant: 'side', dir }))
  const edge = page.getByRole('separator', { name: 'Resize chat' })
  async function expectWidth(width: number): Promise<void> {
    const x = dir === 'rtl' ? 0 : page.viewportSize().width - width
    await expect.poll(() => dialog(page).boundingBox()).toEqual({ x, y: 0, width, height: 800 })
    expect(await edge.getAttribute('aria-valuenow')).toBe(String(width))
  }
  const icon = button(page, 'Open chat').locator('svg')
  expect(await icon.evaluate((svg) => getComputedStyle(svg).scale)).toBe(dir === 'rtl' ? '-1 1' : '1')
  await open(page)
  await tabTo(page, 'Resize chat')
  for (const [key, width] of Object.entries({ [wider]: 444, End: 960, Home: 320 })) {
    await page.keyboard.press(key)
    await expectWidth(width)
  }

  const { x } = await edge.boundingBox()
  await page.mouse.move(x + 4, 300)
  await page.mouse.down()
  await page.mouse.move(x + 4 + 380 * outward, 320, { steps: 2 })
  await page.mouse.up()
  await page.mouse.move(640, 100)
  await expectWidth(700)
  await page.reload()
  await open(page)
  await expectWidth(700)
  await page.setViewportSize({ width: 600, height: 800 })
  await expectWidth(536)
})

it('fills the screen of a phone, with the page out of reach until it is closed', async () => {
  const page = await openPage((await startApp({ root })).url, await newContext(PHONE))
  await button(page, 'Open chat').tap()
  await composer(page).waitFor()
  expect(await dialog(page).boundingBox()).toEqual({ x: 0, y: 0, ...PHONE.viewport })
  expect(await dialog(page).evaluate((element) => element.matches(':modal:focus'))).toBe(true)
  await button(page, 'Close chat').tap()
  await expectFocus(page, 'Open chat')
  await page.getByLabel('Order number').fill('7')
})

it('says so when its code does not arrive, and can still be closed', async () => {
  const page = await openPage((await startApp({ root })).url)
  await page.route('**/launcher-chat*', (route) => route.abort())
  await tabTo(page, 'Open chat')
  await page.keyboard.press('Enter')
  await page.getByRole('alert').getByText('This could not be loaded.').waitFor()
  await tabTo(page, 'Retry')
  await page.keyboard.press('Enter')
  await page.keyboard.press('Escape')
  await expectFocus(page, 'Open chat')
})
