import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { tool } from 'ai'
import type { Locator, Page } from 'playwright-core'
import { mockModel } from 'turnwire/mock'
import { appendMessage } from 'turnwire/server'
import { build } from 'vite'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { z } from 'zod'
import viteConfig from '../../vite.config.js'
import { createGate } from '../support/gate.js'
import { button, composer, openPage, send, startApp } from './harness.js'
import { expectFocus } from './keyboard.js'
import { expectThread, settled } from './thread.js'
import { log, nextFrames, seedThread } from './ui-support.js'

const root = mkdtempSync(join(tmpdir(), 'turnwire-messages-'))
beforeAll(async () => {
  const host = fileURLToPath(new URL('host', import.meta.url))
  const { resolve } = viteConfig
  await build({ configFile: false, logLevel: 'error', root: host, resolve, build: { outDir: root } })
})
afterAll(() => rmSync(root, { recursive: true, force: true }))

/** A panel on a stored chat, so that a reload and a second tab show the same one. */
async function openChat(options: object, props = {}, pairs = 0) {
  const { url, store } = await startApp({ root, ...options })
  const chatId = await seedThread(store, pairs)
  const given = JSON.stringify({ chatId, ...props })
  return openPage(`${url}/?props=${encodeURIComponent(given)}`)
}

/** Goes back from the composer by Shift+Tab, and presses Enter. */
async function press(page: Page, control: string | Locator): Promise<void> {
  const target = typeof control === 'string' ? button(page, control).last() : control
  await target.and(page.locator(':not([aria-disabled=true])')).waitFor()
  await composer(page).focus()
  for (let presses = 0; presses < 30; presses++) {
    await page.keyboard.press('Shift+Tab')
    if (await target.evaluate((element) => element === document.activeElement)) return page.keyboard.press('Enter')
  }
  throw new Error(`The keyboard does not reach ${control}.`)
}

async function listen(page: Page): Promise<() => Promise<string[]>> {
  const heard = await page.locator('.tw-thread > [role=status]').evaluateHandle((region) => {
    const lines: string[] = []
    const record = (changes: MutationRecord[]) =>
      lines.push(...changes.flatMap(({ addedNodes }) => [...addedNodes].map((node) => node.textContent ?? '')))
    new MutationObserver(record).observe(region, { childList: true })
    return lines
  })
  return () => heard.jsonValue()
}

const topOf = async (locator: Locator): Promise<number> => (await locator.boundingBox())?.y ?? Number.NaN
const lines = (name: string): string => Array.from({ length: 30 }, (_, at) => `${name} ${at + 1}\n\n`).join('')

it('edits, regenerates and rates, and keeps the focus on the switcher, in every tab and over a reload', async () => {
  const page = await openChat({ model: mockModel({ replies: ['First', 'Second', 'Third'] }) })
  const other = await openPage(page.url(), page.context())
  await send(page, 'Hi')
  await expectThread(page, 'user: Hi', 'assistant: First')
  const heard = await listen(page)

  await press(page, 'Edit')
  await expectFocus(page, 'Edit message')
  await page.keyboard.type(' you')
  await page.keyboard.press('Escape')
  await expectFocus(page, 'Edit')
  await page.keyboard.press('Enter')
  await expectFocus(page, 'Edit message')
  await page.keyboard.type(' there')
  const field = page.getByRole('textbox', { name: 'Edit message' })
  for (const key of ['Enter', 'Escape']) await field.dispatchEvent('keydown', { key, isComposing: true })
  await field.dispatchEvent('keydown', { key: 'Enter', keyCode: 229 })
  expect(await field.inputValue()).toBe('Hi there')
  await page.keyboard.press('Enter')
  await expectThread(page, 'user: Hi there', 'assistant: Second')
  await expectFocus(page, 'Message')

  await press(page, 'Regenerate')
  await expectThread(page, 'user: Hi there', 'assistant: Third')
  await press(page, 'Good answer')
  await other.getByRole('button', { name: 'Good answer', pressed: true }).waitFor()

  await press(page, 'Previous version')
  await expectThread(page, 'user: Hi there', 'assistant: Second')
  await expectFocus(page, 'Previous version')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  await expectThread(page, 'user: Hi there', 'assistant: Third')
  await expectFocus(page, 'Next version')
  await expect
    .poll(async () => (await heard()).filter((line) => line.startsWith('Version')))
    .toEqual(['Version 1 of 2', 'Version 2 of 2'])

  await page.reload()
  await page.getByRole('button', { name: 'Good answer', pressed: true }).waitFor()
  await button(other, 'Regenerate').focus()
  await press(page, page.locator('[data-role=user]').getByRole('button', { name: 'Previous version' }))
  await expectThread(other, 'user: Hi', 'assistant: First')
  await expectFocus(page, 'Previous version')
  await expectFocus(other, 'Conversation')
  expect(await page.getByRole('group', { name: 'Version 1 of 2' }).textContent()).toBe('1/2')
})

it('shows reasoning on demand and cites sources, with no request to them', async () => {
  const gate = createGate()
  const cite = (url: string, title: string) => ({ source: { url, title } })
  const sources = [cite('https://a.test/x#one', 'A'), cite('https://a.test/x#two', 'A'), cite('javascript:1', 'B')]
  const reply = [{ reasoning: 'Let me see.' }, { stall: gate }, 'Yes.', ...sources]
  const page = await openChat({ model: mockModel({ replies: [reply] }) })
  const hosts = new Set<string>()
  page.on('request', (request) => hosts.add(new URL(request.url()).host))
  const heard = await listen(page)
  await send(page, 'Hi')
  await page.getByText('Thinking').waitFor()
  expect(await page.getByText('Let me see.').count()).toBe(0)
  expect(await page.getByRole('img', { name: 'Working' }).count()).toBe(0)
  await press(page, page.locator('summary'))
  await page.getByText('Let me see.').waitFor()
  gate.open()
  await expect.poll(heard).toEqual(['The assistant is answering.', 'The assistant said: Yes.'])
  expect(await page.getByText('Let me see.').isVisible()).toBe(true)

  await page.reload()
  await page.getByText(/^Thought for \d+ s$/).waitFor()
  const list = page.getByRole('list', { name: 'Sources' })
  await expect.poll(() => list.getByRole('listitem').allTextContents()).toEqual(['1 A a.test', '2 B '])
  expect(await list.getByRole('link').getAttribute('href')).toBe('https://a.test/x#one')
  expect([...hosts]).toEqual([new URL(page.url()).host])
})

it('asks before a tool runs, and takes Approve, Deny, Always allow and no answer at all', async () => {
  const paid: string[] = []
  const pay = tool({ inputSchema: z.object({ to: z.string() }), execute: ({ to }) => paid.push(to) })
  const call = (to: string) => ({ tool: 'pay', input: { to } })
  const replies = [[call('Ann'), call('Bob')], 'Paid.', [call('Cy')], 'Fine.', [call('Di')], [call('Ed')], 'Both.']
  const page = await openChat({ model: mockModel({ replies }), tools: () => ({ pay }), approval: ['pay'] })
  const cards = page.getByRole('group', { name: 'Run pay?' })
  const rows = () => page.locator('details[data-tool] > summary').allTextContents()
  const heard = await listen(page)
  await send(page, 'Pay')
  await expect.poll(heard).toEqual(['The assistant is answering.', 'Your approval is needed to run pay.'])

  await page.reload()
  const other = await openPage(page.url(), page.context())
  await expect.poll(() => cards.locator('dl').allTextContents()).toEqual(['toAnn', 'toBob'])
  await press(page, button(page, 'Approve').first())
  await expect.poll(rows).toEqual(['pay Approved'])
  expect(await cards.evaluate((card) => card === document.activeElement)).toBe(true)
  await press(page, 'Deny')
  await expectThread(other, 'user: Pay', 'assistant: pay Donepay DeniedPaid.')
  await expectFocus(page, 'Message')

  await settled(page)
  await send(page, 'Again')
  await button(page, 'Approve').and(page.locator('[aria-disabled=false]')).waitFor()
  await send(page, 'Never mind')
  await expect.poll(rows).toEqual(['pay Done', 'pay Denied', 'pay Not run'])

  await settled(page)
  await send(page, 'The rest')
  await press(page, 'Always allow')
  await log(page).getByText('Both.').waitFor()
  expect(paid).toEqual(['Ann', 'Di', 'Ed'])
  await settled(page)
  await press(page, page.locator('summary').last())
  await press(page, 'Ask again')
  await button(page, 'Ask again').waitFor({ state: 'detached' })
  await expectFocus(page, 'pay Done')
})

it('lets queued messages be edited and removed, in every tab', async () => {
  const gate = createGate()
  const page = await openChat({ model: mockModel({ replies: [['One', { stall: gate }], 'Two'] }) })
  await send(page, 'Go')
  await expectThread(page, 'user: Go', 'assistant: One')
  await send(page, 'Keep')
  await send(page, 'Drop')
  await expectThread(page, 'user: Go', 'assistant: One', 'user: Keep', 'user: Drop')
  await press(page, 'Remove')
  await expectFocus(page, 'Message')
  await expectThread(page, 'user: Go', 'assistant: One', 'user: Keep')
  await press(page, 'Edit')
  await expectFocus(page, 'Edit message')
  await page.keyboard.type(' this')
  await page.keyboard.press('Enter')
  await expectFocus(page, 'Edit')
  const other = await openPage(page.url(), page.context())
  await expectThread(other, 'user: Go', 'assistant: One', 'user: Keep this')
  gate.open()
  await expectThread(page, 'user: Go', 'assistant: One', 'user: Keep this', 'assistant: Two')
})

it('stays at the start of a reply to its end, and holds the switcher still between versions', async () => {
  const gate = createGate()
  const model = mockModel({ replies: [[lines('First'), { stall: gate }, lines('Second')], lines('Other')] })
  const page = await openChat({ model }, { scrollMode: 'start' }, 8)
  await page.getByText('Answer 8').waitFor()
  const question = page.locator('[data-role=user]').last()
  const offset = async (): Promise<number> => Math.round((await topOf(question)) - (await topOf(log(page))))
  await send(page, 'Go')
  await log(page).getByText('First 30').waitFor()
  await expect.poll(offset).toBe(16)
  gate.open()
  await settled(page)
  await nextFrames(page)
  expect(await offset()).toBe(16)

  await press(page, 'Regenerate')
  await page.getByText('Other 30', { exact: true }).waitFor()
  await settled(page)
  await expect.poll(offset).toBe(16)
  await button(page, 'Previous version').focus()
  await nextFrames(page)
  const before = await topOf(button(page, 'Previous version'))
  await page.keyboard.press('Enter')
  await page.getByRole('group', { name: 'Version 1 of 2' }).waitFor()
  await nextFrames(page)
  expect(Math.abs((await topOf(button(page, 'Previous version'))) - before)).toBeLessThan(1.5)
})

it('jumps to a search hit in a page that was not loaded, and goes on from there by keyboard', async () => {
  const { url, store } = await startApp()
  await seedThread(store, 70)
  const page = await openPage(url)
  await page.getByRole('searchbox').fill('Answer 27')
  await page.getByRole('list', { name: 'Messages' }).getByRole('listitem').waitFor()
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Enter')
  const hit = page.locator('[data-tw-target]:focus')
  expect(await hit.textContent()).toBe('Answer 27')
  await expect.poll(() => page.locator('[data-message-id]').count()).toBeGreaterThanOrEqual(100)
  await nextFrames(page)
  expect(Math.round((await topOf(hit)) - (await topOf(log(page))))).toBe(64)
  await page.keyboard.press('Tab')
  expect(await page.locator('[data-tw-target] :focus').getAttribute('aria-label')).toBe('Copy')
})

it('stays at the start of a reply that is over before its question was drawn', async () => {
  const { url, store } = await startApp({ root })
  const chatId = await seedThread(store, 8)
  const page = await openPage(`${url}/?props=${encodeURIComponent(JSON.stringify({ chatId, scrollMode: 'start' }))}`)
  await page.getByText('Answer 1', { exact: true }).waitFor()
  await appendMessage(store, { id: 'q', chatId, userId: 'demo', role: 'user', content: 'Go' })
  await appendMessage(store, { id: 'a', chatId, userId: 'demo', role: 'assistant', content: lines('Fast') })
  await page.getByText('Fast 30').waitFor()
  const question = page.locator('[data-role=user]').last()
  await expect.poll(async () => Math.round((await topOf(question)) - (await topOf(log(page))))).toBe(16)
})

it('offers no jump to the end after a switch, at the end, between two versions that wait for approval', async () => {
  const pay = tool({ inputSchema: z.object({ to: z.string() }), execute: () => 'Paid' })
  const replies = ['Ann', 'Bob'].map((to) => [{ tool: 'pay', input: { to } }])
  const page = await openChat({ model: mockModel({ replies }), tools: () => ({ pay }), approval: ['pay'] }, {}, 6)
  await send(page, 'Pay')
  await page.getByText('Ann', { exact: true }).waitFor()
  await press(page, 'Edit')
  await expectFocus(page, 'Edit message')
  await page.keyboard.type(' him')
  await page.keyboard.press('Enter')
  await page.getByText('Bob', { exact: true }).waitFor()

  await press(page, 'Previous version')
  await page.getByText('Ann', { exact: true }).waitFor()
  await nextFrames(page)
  expect(await page.locator('.tw-jump').count()).toBe(0)
})
