import axe from 'axe-core'
import type { Page } from 'playwright-core'
import { mockModel } from 'turnwire/mock'
import { expect, it } from 'vitest'
import { MARKDOWN_TOUR } from '../../src/mock/improvise/sample-answers.js'
import { button, composer, newContext, openPage, send, startApp } from './harness.js'
import { chooseInRow } from './rail.js'
import { FOREVER, log, nextFrames, PHONE, seedThread } from './ui-support.js'

const TAGS = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice']
const DESKTOP = { viewport: { width: 1280, height: 800 } }
const NARROWEST = { ...PHONE, viewport: { width: 320, height: 640 } }
const clock = (timeZone: string) => ({ tool: 'clock', input: { timeZone } })

async function expectSound(page: Page, state: string): Promise<void> {
  // Messages that were never in view have no real place yet, and axe would find them on top of one another.
  await page.addStyleTag({ content: '.tw-message-group { content-visibility: visible !important }' })
  await nextFrames(page)
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run({ runOnly: ${JSON.stringify(TAGS)} })`)
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
  expect.soft(found, state).toEqual([])
  const overflow = await log(page).evaluate((element) => element.scrollWidth - element.clientWidth)
  expect.soft(overflow, `${state}: sideways overflow`).toBe(0)
}

it.each([
  ['light', 'desktop', DESKTOP],
  ['dark', 'desktop', DESKTOP],
  ['light', 'phone', NARROWEST],
  ['dark', 'phone', NARROWEST],
] as const)('passes axe in every state: %s, on a %s', async (colorScheme, device, screen) => {
  const replies = [
    [clock('Asia/Tokyo'), clock('Atlantis')],
    MARKDOWN_TOUR,
    ['Half', { error: 'overloaded' }],
    [FOREVER],
    ['So far', FOREVER],
  ]
  const { url, store } = await startApp({ model: mockModel({ replies }) })
  const chatId = await seedThread(store, 30)
  const page = await openPage(url, await newContext({ ...screen, colorScheme, reducedMotion: 'reduce' }))
  async function ask(text: string): Promise<void> {
    await composer(page).fill(text)
    await button(page, 'Send').click()
  }

  await page.getByText('Mock', { exact: true }).waitFor()
  await expectSound(page, 'empty')

  await ask(`Tools, and a word that is very l${'o'.repeat(80)}ng`)
  await page.locator('.hljs-keyword').first().waitFor()
  for (const status of ['Done', 'Failed']) await page.getByText(status, { exact: true }).click()
  await page.getByText('Error', { exact: true }).waitFor()
  await expectSound(page, 'tools and Markdown')

  await ask('Fail')
  await button(page, 'Retry').waitFor()
  await expectSound(page, 'error')

  await ask('Wait')
  await page.getByRole('img', { name: 'Working' }).waitFor()
  await ask('Queue')
  await page.getByText('Queued').waitFor()
  await expectSound(page, 'waiting and queued')

  await page.goto(`${url}/?chat=${chatId}`)
  await page.getByText('Answer 30').waitFor()
  await ask('Stream')
  await page.getByText('So far').waitFor()
  await log(page).evaluate((element) => element.scrollBy(0, -300))
  await button(page, 'Jump to latest').waitFor()
  await expectSound(page, 'streaming in a long history')

  if (device === 'phone') await button(page, 'Open history').click()
  await chooseInRow(page, 'Thread', 'Rename')
  await expectSound(page, 'renaming')
  await page.keyboard.press('Escape')
  await chooseInRow(page, 'Thread', 'Delete')
  await expectSound(page, 'confirming')
})

it.each([
  ['no-preference', 3],
  ['reduce', 0],
] as const)('with motion set to %s, runs %i animations while it waits', async (reducedMotion, count) => {
  const { url } = await startApp({ model: mockModel({ replies: [[FOREVER]] }) })
  const page = await openPage(url, await newContext({ reducedMotion }))
  await send(page, 'Hi')
  const waiting = page.getByRole('img', { name: 'Working' })
  expect(await waiting.evaluate((element) => element.getAnimations({ subtree: true }).length)).toBe(count)
})
