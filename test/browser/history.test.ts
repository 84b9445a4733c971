import { readFileSync } from 'node:fs'
import axe from 'axe-core'
import type { Page } from 'playwright-core'
import { appendMessage, createChat } from 'turnwire/server'
import { expect, it } from 'vitest'
import { button, newContext, openPage, startApp } from './harness.js'
import { chooseInRow } from './rail.js'
import { focusedName, seedThread } from './ui-support.js'

const rowsOf = (page: Page, name: string) => page.getByRole('list', { name, exact: true }).getByRole('listitem')

async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key)
}

async function expectAccessibleRail(page: Page): Promise<void> {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run('.tw-history')`)
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
}

it('finds an old message by keyboard, marks the match, jumps to it, and follows changes to the chats', async () => {
  const { url, store } = await startApp()
  const { recordId: chatId } = await createChat(store, 'demo', { title: 'Trip' })
  const say = (id: string, content: string) =>
    appendMessage(store, { id, chatId, userId: 'demo', role: 'user', content })
  await say('wanted', 'A <b>Café</b> near 東京タワー')
  for (let count = 0; count < 130; count++) await say(`m${count}`, `Filler ${count}`)
  const page = await openPage(url)
  await button(page, 'Open Trip').waitFor()
  const search = page.getByRole('searchbox', { name: 'Search chats' })

  await search.fill('filler')
  await expect.poll(() => rowsOf(page, 'Messages').count()).toBe(20)
  await rowsOf(page, 'Messages').last().scrollIntoViewIfNeeded()
  await expect.poll(() => rowsOf(page, 'Messages').count()).toBe(40)

  await search.fill('京 caf')
  await expect.poll(() => rowsOf(page, 'Messages').allTextContents()).toEqual(['Trip A <b>Café</b> near 東京タワー'])
  expect(await page.locator('nav mark').allTextContents()).toEqual(['Caf', '京'])
  await expectAccessibleRail(page)
  await press(page, 'ArrowDown', 'Enter')
  const message = page.locator('[data-message-id="wanted"]')
  const isInView = (element: Element) => {
    const { top, bottom } = element.getBoundingClientRect()
    return top >= 0 && bottom <= innerHeight
  }
  await expect.poll(() => message.evaluate(isInView), { timeout: 10_000 }).toBe(true)

  await createChat(store, 'demo', { title: '北京 cafés' })
  await expect.poll(() => rowsOf(page, 'Chats').allTextContents()).toEqual(['北京 cafés'])
  await chooseInRow(page, '北京 cafés', 'Delete')
  await button(page, 'Delete').click()
  await expect.poll(() => rowsOf(page, 'Chats').count()).toBe(0)
})

it('pins a chat from beyond the loaded page for every tab, exports it, and unpins it into its old place', async () => {
  const { url, store } = await startApp()
  await seedThread(store, 1, 'Über/alles')
  // A pin moves a chat by a microsecond, which could pass one that was made in the same millisecond.
  const seededAt = Date.now()
  await expect.poll(() => Date.now()).toBeGreaterThan(seededAt)
  for (let count = 0; count < 55; count++) await createChat(store, 'demo', { title: `Chat ${count}` })
  const context = await newContext()
  const [other, page] = [await openPage(url, context), await openPage(url, context)]

  await page.getByRole('searchbox').fill('uber')
  await rowsOf(page, 'Chats').waitFor()
  await press(page, 'ArrowDown', 'Tab', 'Enter')
  await expectAccessibleRail(page)
  await press(page, 'Enter')
  await expect.poll(() => rowsOf(other, 'Pinned').allTextContents()).toEqual(['Über/alles'])
  await page.reload()
  await expect.poll(() => rowsOf(page, 'Pinned').allTextContents()).toEqual(['Über/alles'])

  await button(page, 'Options for Über/alles').press('Enter')
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'e', 'Enter')])
  expect(download.suggestedFilename()).toBe('Über-alles.md')
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/^# Über\/alles\n.*Question 1.*Answer 1/s)
  expect(await focusedName(page)).toBe('Options for Über/alles')

  await press(page, 'Enter', 'Enter')
  await expect.poll(() => rowsOf(other, 'Pinned').count()).toBe(0)
  await expect.poll(() => focusedName(page)).toBe('Open Chat 54')
  await press(page, 'End')
  await expect.poll(() => page.locator('[data-chat-id]').last().textContent()).toBe('Über/alles')
})
