import type { Page } from 'playwright-core'
import { appendMessage, createChat } from 'turnwire/server'
import { expect, it } from 'vitest'
import { button, openPage, send, startApp } from './harness.js'
import { settled } from './thread.js'
import { log, nextFrames } from './ui-support.js'

const rows = (page: Page) => page.locator('[data-message-id]')

/** Answers differ so much in length that no guess at a height is right. */
async function openLongChat(pairs: number): Promise<Page> {
  const { url, store } = await startApp()
  const { recordId: chatId } = await createChat(store, 'demo', { title: 'Long' })
  for (let n = 1; n <= pairs; n++) {
    const shared = { chatId, userId: 'demo' }
    const content = `Answer ${n}.${'\n\nMore.'.repeat(n % 20 < 10 ? n % 3 : 8 + (n % 7))}`
    await appendMessage(store, { ...shared, id: `q${n}`, role: 'user', content: `Question ${n}.` })
    await appendMessage(store, { ...shared, id: `a${n}`, role: 'assistant', content })
  }
  const page = await openPage(`${url}/?chat=${chatId}`)
  await expect.poll(() => rows(page).count()).toBe(50)
  await nextFrames(page)
  return page
}

const isSkipped = (page: Page, id: string): Promise<boolean> =>
  page.locator(`[data-message-id=${id}]`).evaluate((row) => !row.checkVisibility({ contentVisibilityAuto: true }))

it.each([170, 600])('moves by just the %i px scrolled, through new pages and messages never laid out', async (step) => {
  const page = await openLongChat(60)
  expect(await isSkipped(page, 'a36')).toBe(true)
  const errors = await log(page).evaluate(async (element, step) => {
    const painted = (): Promise<unknown> => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
    const { top, left, width } = element.getBoundingClientRect()
    const seen: number[] = []
    while (element.scrollTop > 0 || element.querySelector('.tw-older')) {
      const hits = [60, 90, 120, 150].map((y) => document.elementFromPoint(left + width / 2, top + y))
      const row = hits.map((hit) => hit?.closest('[data-message-id]')).find(Boolean)
      const before = row?.getBoundingClientRect().top ?? 0
      const moved = Math.min(step, element.scrollTop)
      element.scrollTop -= moved
      await painted()
      // An observer's report comes after every correction of its frame.
      const after = await new Promise<number>((done) => {
        const observer = new IntersectionObserver(([entry]) => {
          observer.disconnect()
          done(entry?.boundingClientRect.top ?? Number.NaN)
        })
        observer.observe(row ?? element)
      })
      if (row) seen.push(Math.abs(after - before - moved))
    }
    return seen
  }, step)
  expect(errors.length).toBeGreaterThan(10)
  expect(Math.max(...errors)).toBeLessThan(1.5)
  expect(await rows(page).count()).toBe(120)
})

it('keeps the node of every message as older pages and new turns arrive', async () => {
  const page = await openLongChat(40)
  const nodes = await page.evaluateHandle(() => [...document.querySelectorAll('[data-message-id]')])
  await button(page, 'Show earlier').dispatchEvent('click')
  await expect.poll(() => rows(page).count()).toBe(80)
  await send(page, 'Hi')
  await expect.poll(() => rows(page).count()).toBe(82)
  await settled(page)
  expect(await nodes.evaluate((all) => all.every((node) => node.isConnected))).toBe(true)
})

it('lets search, selection and focus reach a message that is skipped', async () => {
  const page = await openLongChat(25)
  expect(await isSkipped(page, 'a2')).toBe(true)
  expect(await page.evaluate('find("Answer 2.") && String(getSelection())')).toBe('Answer 2.')
  await page.locator('[data-message-id=a12] .tw-copy').focus()
  await nextFrames(page)
  expect(await isSkipped(page, 'a12')).toBe(false)
  const selected = await log(page).evaluate((element) => {
    getSelection()?.selectAllChildren(element)
    return String(getSelection())
  })
  expect(selected.match(/Answer \d+/g)).toHaveLength(25)
})

it('spaces messages alike within and between groups, and leaves every Copy button in reach', async () => {
  const page = await openLongChat(25)
  const gaps = new Set<number>()
  for (const n of [19, 20, 21]) {
    const copy = page.locator(`[data-message-id=a${n}] .tw-copy`)
    await copy.click({ trial: true })
    const [answer, question] = await Promise.all(
      [`a${n}`, `q${n + 1}`].map((id) => page.locator(`[data-message-id=${id}]`).boundingBox()),
    )
    gaps.add(Math.round((question?.y ?? 0) - (answer?.y ?? 0) - (answer?.height ?? 0)))
  }
  expect(gaps.size).toBe(1)
})
