import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { button, composer, newContext, openPage, startApp } from './harness.js'
import { tabTo } from './keyboard.js'

/** The browser's own recogniser needs a microphone and its vendor's service. This one hears what the test says. */
function installRecogniser() {
  window.SpeechRecognition = class {
    results = []
    start() {
      window.listening = this
    }
    hear(transcript, isFinal) {
      this.results = [...this.results.filter((each) => each.isFinal), Object.assign([{ transcript }], { isFinal })]
      this.onresult?.({ results: this.results })
    }
    stop() {
      window.stopping = true
    }
    abort() {
      window.listening = undefined
    }
  }
}

const hear = (page: Page, words: string, isFinal = false) => page.evaluate(`listening.hear("${words}", ${isFinal})`)
const isListening = (page: Page) => page.evaluate('Boolean(window.listening)')

async function dictate(page: Page): Promise<void> {
  await tabTo(page, 'Dictate')
  await page.keyboard.press('Enter')
  await expect.poll(() => isListening(page)).toBe(true)
}

it('writes speech at the caret among typed text, stops on send, and explains a blocked microphone', async () => {
  const context = await newContext()
  await context.addInitScript(installRecogniser)
  const page = await openPage((await startApp()).url, context)
  const expectText = async (text: string) => expect(await composer(page).inputValue()).toBe(text)
  await composer(page).fill('Book today')
  for (const _ of ' today') await page.keyboard.press('ArrowLeft')
  await dictate(page)
  expect(await button(page, 'Dictate').getAttribute('aria-pressed')).toBe('true')

  await hear(page, 'a fright')
  await expectText('Book a fright today')
  await composer(page).focus()
  await page.keyboard.press('Home')
  await page.keyboard.type('Now: ')
  await hear(page, 'a flight', true)
  await page.keyboard.type('please ')
  await expectText('Now: please Book a flight today')

  // A correction inside the phrase is the user's, and stays.
  await page.keyboard.press('End')
  await hear(page, ' to Roam')
  await page.keyboard.press('Backspace')
  await page.keyboard.press('Backspace')
  await page.keyboard.type('me')
  await hear(page, ' to Roam at six')
  await page.keyboard.press('Enter')
  await page.locator('[data-role=user]').getByText('Now: please Book a flight today to Rome at six').waitFor()
  expect(await isListening(page)).toBe(false)
  await expectText('')

  // Escape lets the last words arrive.
  await dictate(page)
  await hear(page, '東京', true)
  await page.keyboard.press('Escape')
  await page.waitForFunction('window.stopping')
  await hear(page, 'まで', true)
  await page.evaluate('listening.onend()')
  await expect.poll(() => isListening(page)).toBe(false)
  await expectText('東京まで')

  await dictate(page)
  await page.evaluate('listening.onerror({ error: "not-allowed" })')
  await page.getByRole('alert').getByText('The microphone is blocked.').waitFor()
  await dictate(page)
  expect(await page.getByText('The microphone is blocked.').count()).toBe(0)
  await button(page, 'New chat').press('Enter')
  await expect.poll(() => isListening(page)).toBe(false)
})
