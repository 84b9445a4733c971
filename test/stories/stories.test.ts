import axe from 'axe-core'
import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { launchChromium } from '../browser/chromium.mjs'
import { atRest, showStory, startSite } from './site.mjs'

const TAGS = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice']
/** These have another layout when there is room. */
const ALSO_WIDE = ['AssistantPage', 'ChatLauncher']

const site = await startSite()
const browser = await launchChromium()
const page = await browser.newPage({ reducedMotion: 'reduce' })
afterAll(async () => {
  await browser.close()
  site.close()
})

/** What the page complains of during this test, and what it asks of anything but the site. */
function watchPage(): string[] {
  const complaints: string[] = []
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()))
  page.on('pageerror', (error) => complaints.push(error.message))
  page.on('request', (request) => {
    const url = request.url()
    if (url.startsWith('http') && !url.startsWith(site.url)) complaints.push(`Request to ${url}`)
  })
  onTestFinished(() => page.removeAllListeners())
  return complaints
}

async function violations(): Promise<string[]> {
  const options = JSON.stringify({ runOnly: TAGS, resultTypes: ['violations'] })
  const found = await page.evaluate<axe.Result[]>(`axe.run(${options}).then((results) => results.violations)`)
  return found.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`))
}

/** The page and the thread if they scroll sideways, and controls that lie partly outside the window. */
const overflowing = (): Promise<string[]> =>
  page.evaluate(() => {
    const scrolls = (element: Element): boolean => element.scrollWidth > element.clientWidth
    function isCut(element: Element): boolean {
      const { left, right } = element.getBoundingClientRect()
      if (!element.checkVisibility({ visibilityProperty: true }) || (left > -1 && right < innerWidth + 1)) return false
      for (let parent = element.parentElement; parent; parent = parent.parentElement) {
        if (getComputedStyle(parent).overflowX === 'auto' && scrolls(parent)) return false
      }
      return true
    }
    return [
      ...[...document.querySelectorAll('html, .tw-root, [role=log], dialog[open]')].filter(scrolls),
      ...[...document.querySelectorAll('.stage :is(button, a, input, select, textarea, dialog, img)')].filter(isCut),
    ].map((element) => element.outerHTML.slice(0, 150))
  })

const cases = [
  ...site.stories.map(({ id }) => [id, 320]),
  ...site.stories.filter(({ title }) => ALSO_WIDE.includes(title)).map(({ id }) => [id, 1280]),
]

async function addAxe(): Promise<void> {
  if (await page.evaluate(() => 'axe' in window)) return
  await page.evaluate(axe.source)
  // Messages that were never in view have no real place yet, and axe would find them on top of one another.
  await page.addStyleTag({ content: '.tw-message-group { content-visibility: visible !important }' })
}

describe('a story reaches its state with no error, fits, and passes axe in light and dark', () => {
  it.each(cases)('%s at %i px', async (id, width) => {
    const complaints = watchPage()
    await page.setViewportSize({ width, height: 720 })
    await page.emulateMedia({ colorScheme: 'light' })
    await showStory(page, site, id)
    await addAxe()

    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme })
      await atRest(page)
      expect.soft(await violations(), colorScheme).toEqual([])
    }
    expect.soft(await overflowing(), 'overflow').toEqual([])
    expect(complaints).toEqual([])
  })
})

it('changes theme and direction from the toolbar and keeps the chat, under a sub-path', async () => {
  await page.setViewportSize({ width: 1280, height: 720 })
  await page.emulateMedia({ colorScheme: 'light' })
  await page.goto(`${site.url}?path=/story/chatpanel--streaming`)
  const story = page.frameLocator('#storybook-preview-iframe')
  await story.getByText('each word').waitFor()

  for (const [control, choice] of [
    [/Theme|auto/, 'dark'],
    [/Direction|ltr/, 'rtl'],
  ] as const) {
    await page.getByRole('button', { name: control }).click()
    await page.getByRole('option', { name: choice }).click()
  }

  const look = (root: Element): string => `${getComputedStyle(root).colorScheme} ${getComputedStyle(root).direction}`
  await expect.poll(() => story.locator('.tw-root').evaluate(look)).toBe('dark rtl')
  expect(await story.getByText('each word').count()).toBe(1)
})
