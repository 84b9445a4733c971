import { mockModel } from 'turnwire/mock'
import { describe, expect, it } from 'vitest'
import { createGate } from '../support/gate.js'
import { button, composer, newContext, openPage, send, startApp } from './harness.js'
import { chooseInRow } from './rail.js'
import { FOREVER, focusedName, PHONE, seedThread } from './ui-support.js'

const QUESTIONS = '[data-role=user]'

describe('with a keyboard', () => {
  it('leaves Enter to an input method while it composes', async () => {
    const page = await openPage((await startApp()).url)
    const input = await page.context().newCDPSession(page)
    await composer(page).focus()
    await input.send('Input.imeSetComposition', { text: 'にほん', selectionStart: 3, selectionEnd: 3 })
    await input.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 13 })
    await input.send('Input.insertText', { text: '日本' })
    expect(await composer(page).inputValue()).toBe('日本')
    await page.keyboard.press('Enter')
    await expect.poll(() => page.locator(QUESTIONS).allTextContents()).toEqual(['日本'])
  })

  it('opens, renames and deletes chats, and never loses the focus', async () => {
    const { url, store } = await startApp()
    for (const title of ['Three', 'Two', 'One']) await seedThread(store, 1, title)
    const page = await openPage(url)
    async function press(keys: string[], thenFocused: string): Promise<void> {
      for (const key of keys) await page.keyboard.press(key)
      await expect.poll(() => focusedName(page)).toBe(thenFocused)
    }
    await button(page, 'Open One').waitFor()
    await press(['Tab'], 'New chat')
    await press(['Tab', 'Tab', 'ArrowDown', 'Enter'], 'Open Two')
    await page.getByText('Answer 1').waitFor()

    await press(['Tab', 'Enter', 'ArrowDown', 'Enter'], 'Chat title')
    await press(['Z', 'Enter'], 'Open Z')
    await expect.poll(() => page.locator('[data-chat-id]').allTextContents()).toEqual(['Z', 'One', 'Three'])
    await press(['Tab', 'Enter', 'End', 'Enter'], 'Cancel')
    await press(['Escape'], 'Options for Z')
    await press(['Enter', 'End', 'Enter', 'Tab', 'Enter'], 'Open One')
    await press(['Tab', 'Tab'], 'Wire inspector')
  })

  it('moves the focus to the field when Stop goes away under it', async () => {
    const gate = createGate()
    const page = await openPage((await startApp({ model: mockModel({ replies: [['Hm', { stall: gate }]] }) })).url)
    await send(page, 'Hi')
    await button(page, 'Stop').focus()
    gate.open()
    await expect.poll(() => focusedName(page)).toBe('Message')
  })
})

it('does not stop an answer on a double click of Send', async () => {
  const page = await openPage((await startApp({ model: mockModel({ replies: [['Going', FOREVER]] }) })).url)
  await composer(page).fill('Hi')
  await button(page, 'Send').click()
  await page.getByText('Going').waitFor()
  await page.mouse.down({ clickCount: 2 })
  await page.mouse.up({ clickCount: 2 })
  await send(page, 'Next')
  await expect.poll(() => page.locator(QUESTIONS).allTextContents()).toEqual(['Hi', 'NextQueued'])
})

describe('on a phone', () => {
  it('breaks the line on Enter, and sends from the button, in a field that causes no zoom', async () => {
    const page = await openPage((await startApp()).url, await newContext(PHONE))
    await composer(page).pressSequentially('a\nb')
    await page.getByRole('combobox').waitFor()
    const sizes = await page
      .locator('textarea, select, input:not([type=file], [type=checkbox], [type=radio])')
      .evaluateAll((fields) => fields.map((field) => getComputedStyle(field).fontSize))
    expect(sizes).toEqual(['16px', '16px', '16px'])
    await button(page, 'Send').tap()
    await expect.poll(() => page.locator(QUESTIONS).allTextContents()).toEqual(['a\nb'])
  })

  it('keeps the composer above a keyboard that covers the page', async () => {
    const page = await openPage((await startApp()).url, await newContext(PHONE))
    async function sendButtonBottomWithin(height: number): Promise<number> {
      await page.evaluate((value) => {
        Object.defineProperty(visualViewport, 'height', { value, configurable: true })
        visualViewport?.dispatchEvent(new Event('resize'))
      }, height)
      return button(page, 'Send').evaluate((element) => element.getBoundingClientRect().bottom)
    }
    await composer(page).tap()
    expect(await sendButtonBottomWithin(400)).toBeLessThan(400)
    expect(await sendButtonBottomWithin(740)).toBeGreaterThan(700)
  })

  it('has a drawer that holds the focus, and gives it back on Escape', async () => {
    const { url, store } = await startApp()
    await seedThread(store, 1)
    const page = await openPage(url, await newContext(PHONE))
    await button(page, 'Open history').press('Enter')
    await button(page, 'Open Thread').waitFor()
    for (const key of [...Array(12).fill('Tab'), ...Array(12).fill('Shift+Tab')]) {
      await page.keyboard.press(key)
      expect(await page.locator('dialog :focus').count()).toBe(1)
    }
    await button(page, 'Options for Thread').press('Enter')
    await page.keyboard.press('Escape')
    await chooseInRow(page, 'Thread', 'Rename')
    await page.keyboard.press('Escape')
    await expect.poll(() => focusedName(page)).toBe('Open Thread')
    await page.keyboard.press('Escape')
    await expect.poll(() => page.locator('dialog').count()).toBe(0)
    expect(await focusedName(page)).toBe('Open history')
  })

  it('closes the drawer on a choice, on the backdrop, and when there is room for the rail', async () => {
    const { url, store } = await startApp()
    await seedThread(store, 1)
    const page = await openPage(url, await newContext(PHONE))
    for (const close of [
      () => button(page, 'Open Thread').tap(),
      () => page.touchscreen.tap(350, 400),
      () => page.setViewportSize({ width: 1000, height: 740 }),
    ]) {
      await button(page, 'Open history').tap()
      await page.getByRole('dialog').waitFor()
      await close()
      await expect.poll(() => page.locator('dialog').count()).toBe(0)
      expect(await button(page, 'New chat').count()).toBe(1)
    }
  })
})

it('works on a page without storage, randomUUID, clipboard or locks', async () => {
  const context = await newContext()
  await context.addInitScript(() => {
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Blocked', 'SecurityError')
      },
    })
    Reflect.deleteProperty(Crypto.prototype, 'randomUUID')
    for (const name of ['clipboard', 'locks']) Reflect.deleteProperty(Navigator.prototype, name)
  })
  const page = await openPage((await startApp({ model: mockModel('Still here.') })).url, context)
  await send(page, 'Hi')
  await page.locator('[data-role=assistant]').getByRole('button', { name: 'Copy' }).click()
  await composer(page).press('ControlOrMeta+V')
  expect(await composer(page).inputValue()).toBe('Still here.')
})

it('keeps the open chat in the URL, through back and forward, with a quiet console', async () => {
  const { url } = await startApp({ model: mockModel('Yes.') })
  const page = await (await newContext()).newPage()
  const complaints: string[] = []
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()))
  await page.goto(url)
  await send(page, 'Hi')
  await button(page, 'Open Hi').waitFor()
  await page.waitForURL(/\?chat=\w+$/)
  await button(page, 'New chat').click()
  expect(page.url()).toBe(`${url}/`)
  await page.goBack()
  await expect.poll(() => page.locator(QUESTIONS).allTextContents()).toEqual(['Hi'])
  await page.goForward()
  await expect.poll(() => page.locator(QUESTIONS).count()).toBe(0)
  expect(complaints).toEqual([])
})
