import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Page } from 'playwright-core'
import { mockModel } from 'turnwire/mock'
import { build } from 'vite'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { MARKDOWN_TOUR } from '../../src/mock/improvise/sample-answers.js'
import viteConfig from '../../vite.config.js'
import { button, composer, openPage, send, startApp } from './harness.js'
import { log, nextFrames } from './ui-support.js'

const RESET = `
  *, ::before, ::after { box-sizing: border-box; margin: 0; padding: 0; border: 0 solid #e5e7eb }
  h1, h2, h3 { font-size: inherit; font-weight: inherit }
  a { color: inherit; text-decoration: inherit }
  strong { font-weight: bolder }
  ol, ul { list-style: none }
  table { border-collapse: collapse; border-color: inherit }
  code, pre { font-family: monospace; font-size: 1em }
  summary { display: list-item }
  svg { display: block; vertical-align: middle }
  button, select, textarea { font: inherit; color: inherit; border-radius: 0; background-color: transparent }
  textarea { resize: vertical }
  textarea::placeholder { color: #9ca3af }`

const root = mkdtempSync(join(tmpdir(), 'turnwire-host-'))
beforeAll(async () => {
  const host = fileURLToPath(new URL('host', import.meta.url))
  await build({
    configFile: false,
    logLevel: 'error',
    root: host,
    resolve: viteConfig.resolve,
    build: { outDir: root },
  })
})
afterAll(() => rmSync(root, { recursive: true, force: true }))

/** A panel with most of its parts on show, in a page that gives it no height. */
async function openBusyPanel(props = {}): Promise<Page> {
  const replies = [[{ tool: 'clock', input: { timeZone: 'UTC' } }], [MARKDOWN_TOUR, { error: 'overloaded' }]]
  const { url } = await startApp({ root, model: mockModel({ replies }) })
  const page = await openPage(`${url}/?props=${encodeURIComponent(JSON.stringify(props))}`)
  await send(page, 'Hi')
  await button(page, 'Retry').waitFor()
  await page.locator('.hljs-keyword').first().waitFor()
  await nextFrames(page)
  return page
}

/** How each element is drawn, and where it stands within the first. */
async function looksOf(page: Page, selector: string): Promise<string[]> {
  await nextFrames(page)
  return page.locator(selector).evaluateAll((elements) => {
    const origin = elements[0]?.getBoundingClientRect() ?? new DOMRect()
    return elements.flatMap((element) => {
      const { x, y, width, height } = element.getBoundingClientRect()
      if (width <= 1) return []
      const { color, backgroundColor, font, borderRadius, textDecorationLine, listStyleType, resize } =
        getComputedStyle(element)
      const place = [x - origin.x, y - origin.y, width, height].map(Math.round)
      const hint = element.matches('textarea') && getComputedStyle(element, '::placeholder').color
      return [
        element.tagName,
        element.getAttribute('class'),
        place,
        color,
        backgroundColor,
        font,
        borderRadius,
        textDecorationLine,
        listStyleType,
        resize,
        hint,
      ].join(' ')
    })
  })
}

const styleOf = (page: Page, selector: string, property: string): Promise<string> =>
  page.locator(selector).evaluate((element, name) => getComputedStyle(element).getPropertyValue(name), property)

it.each([
  ['no height', '', 640],
  ['a height', 'width: 320px; height: 400px', 400],
  ['a flex column', 'display: flex; flex-direction: column; height: 500px', 500],
  ['a flex row with no height', 'display: flex', 640],
  ['a grid row', 'display: grid; grid-template-rows: 1fr 100px; height: 500px', 400],
])('scrolls inside, with the composer in view, in a parent with %s', async (_name, css, height) => {
  const page = await openBusyPanel()
  await page.addStyleTag({ content: `#root { ${css} }` })
  const size = await page.locator('.tw-root').evaluate((panel) => [panel.clientHeight, panel.scrollHeight])
  expect(size).toEqual([height, height])
  expect((await page.locator('.tw-panel').boundingBox())?.height).toBe(height)
  expect(await log(page).evaluate((element) => element.clientHeight)).toBeGreaterThan(height / 3)
  expect(await log(page).evaluate((element) => element.scrollTop)).toBeGreaterThan(0)
})

it.each([
  ['an unlayered reset', `${RESET} [type="button"] { background-color: transparent }`, 'append'],
  ['a layered reset that loads later', `@layer theme, base, components, utilities; @layer base { ${RESET} }`, 'append'],
  [
    'a layered reset that loads first',
    `@layer theme, base, components, utilities; @layer base { ${RESET} }`,
    'prepend',
  ],
] as const)('looks the same under %s', async (_name, css, where) => {
  const page = await openBusyPanel()
  await page.addStyleTag({ content: '#root { width: 600px; font: 20px serif }' })
  const before = await looksOf(page, '.tw-root, .tw-root *')
  await page.evaluate(
    ([textContent, where]) => document.head[where](Object.assign(document.createElement('style'), { textContent })),
    [css, where] as const,
  )
  expect(await styleOf(page, 'h1', 'margin-top')).toBe('0px')
  expect(await looksOf(page, '.tw-root, .tw-root *')).toEqual(before)
})

it('leaves the rest of the page alone', async () => {
  const page = await openBusyPanel()
  const withOurs = await looksOf(page, 'h1, main > p, main > p > button')
  await page.locator('link[rel=stylesheet]').evaluate((link) => link.remove())
  expect(await looksOf(page, 'h1, main > p, main > p > button')).toEqual(withOurs)
})

it("obeys the app's own rules and custom properties", async () => {
  const page = await openBusyPanel({ className: 'branded' })
  await page.addStyleTag({ content: '.branded { --tw-color-accent: rgb(1, 2, 3) } .tw-bubble { padding: 1px }' })
  await composer(page).fill('More')
  expect(await styleOf(page, '.tw-send', 'background-color')).toBe('rgb(1, 2, 3)')
  expect(await styleOf(page, '.tw-bubble', 'padding')).toBe('1px')
})

it.each([
  ['auto', 'dark', 'rgb(24, 25, 28)'],
  ['light', 'dark', 'rgb(255, 255, 255)'],
  ['dark', 'light', 'rgb(24, 25, 28)'],
] as const)('with the theme %s on a %s system, has the surface %s', async (theme, colorScheme, surface) => {
  const page = await openBusyPanel({ theme })
  await page.emulateMedia({ colorScheme })
  expect(await styleOf(page, '.tw-root', 'background-color')).toBe(surface)
})

it('mirrors itself in a right-to-left page', async () => {
  const page = await openBusyPanel()
  await page.evaluate(() => document.documentElement.setAttribute('dir', 'rtl'))
  for (const control of [button(page, 'Send'), page.locator('.tw-bubble')]) {
    expect((await control.boundingBox())?.x).toBeLessThan(400)
  }
})
