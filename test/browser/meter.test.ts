import { mockModel } from 'turnwire/mock'
import { expect, it } from 'vitest'
import { createGate } from '../support/gate.js'
import { button, composer, newContext, openPage, send, startApp } from './harness.js'
import { expectFocus, tabTo } from './keyboard.js'
import { settled, threadOf } from './thread.js'

it('shows context and cost after a reload and in another tab, and compacts by keyboard', async () => {
  const gate = createGate()
  let summary: unknown = [{ error: 'overloaded' }]
  const replies = ({ text }) => (text.startsWith('Tell') ? 'A long story. '.repeat(200) : summary)
  const model = mockModel({ replies, contextWindow: 20_000, price: { input: 1, output: 5 } })
  const context = await newContext()
  const page = await openPage((await startApp({ model })).url, context)
  const meter = (tab = page) => tab.getByRole('button', { name: /^Usage: / })
  const percent = async (tab = page) => Number((await meter(tab).getAttribute('aria-label')).match(/[\d.]+/))
  const says = (text: string) => page.getByRole('status').getByText(text).waitFor()
  async function ask(turn: number): Promise<void> {
    await send(page, `Tell story ${turn}`)
    await expect.poll(() => threadOf(page)).toHaveLength(turn * 2)
    await settled(page)
  }
  async function compact(): Promise<void> {
    await tabTo(page, /^Usage: /)
    await page.keyboard.press('Enter')
    await tabTo(page, 'Compact now')
    await page.keyboard.press('Enter')
  }

  await composer(page).waitFor()
  expect(await meter().count()).toBe(0)
  await ask(1)
  await compact()
  await says('There is nothing to compact yet.')
  await page.getByText(/^[\d,]+ of 20,000 tokens$/).waitFor()
  await page.getByText(/^\$0\.00[1-9]$/).waitFor()
  await page.keyboard.press('Escape')
  await expectFocus(page, await meter().getAttribute('aria-label'))
  expect(await button(page, 'Compact now').count()).toBe(0)

  await ask(2)
  await ask(3)
  await page.reload()
  const other = await openPage(page.url(), context)
  const before = await percent(other)
  await page.bringToFront()
  expect(await percent()).toBe(before)
  await compact()
  await page.getByRole('alert').waitFor()
  await expectFocus(page, await meter().getAttribute('aria-label'))
  expect(await button(page, 'Compact now').count()).toBe(0)

  summary = [{ stall: gate }, 'Two stories were told.']
  await compact()
  await says('Summarising…')
  expect(await page.getByRole('alert').count()).toBe(0)
  gate.open()
  await says('Earlier messages were summarised.')
  await expectFocus(page, 'Compact now')
  await expect.poll(() => percent(other)).toBeLessThan(before)
})
