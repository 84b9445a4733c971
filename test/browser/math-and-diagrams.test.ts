import axe from 'axe-core'
import { mockModel } from 'turnwire/mock'
import { expect, it } from 'vitest'
import { createGate } from '../support/gate.js'
import { button, newContext, openPage, send, startApp } from './harness.js'
import { settled } from './thread.js'
import { log } from './ui-support.js'

const fenced = (source) => `\`\`\`mermaid\n${source}\n\`\`\`\n\n`

async function open(reply, options = {}) {
  const { url } = await startApp({ model: mockModel({ replies: [reply], pace: { chunkSize: 200 } }) })
  const context = await newContext(options)
  const requests = []
  context.on('request', (request) => requests.push(request.url()))
  return { page: await openPage(url, context), requests }
}

async function violationsOn(page) {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate(`axe.run('.tw-markdown')`)
  return violations.map(({ id }) => id)
}

it('typesets math with KaTeX, loaded on first use, and lets the keyboard scroll a wide formula', async () => {
  const gate = createGate()
  const wide = Array.from({ length: 30 }, (_, n) => `x_{${n}}`).join(' + ')
  const { page, requests } = await open(
    ['From $3 to $8: \\(a^', { stall: gate }, `2\\)\n\n$$\n${wide}\n$$\n\n\\(\\frac{\\)`],
    {
      viewport: { width: 320, height: 640 },
    },
  )
  const answer = page.locator('.tw-markdown')
  await send(page, 'Go')
  await expect.poll(() => answer.textContent()).toBe('From $3 to $8:')
  expect(requests.join()).not.toMatch(/typeset|katex|\/draw-/i)
  gate.open()
  await settled(page)
  await page.reload()

  await answer.locator('.katex-html').first().waitFor()
  expect(await answer.getByRole('math').count()).toBe(2)
  expect(await answer.locator('.tw-math[data-state=source]').textContent()).toBe('\\(\\frac{\\)')
  const formula = answer.getByRole('group', { name: 'Formula' })
  await formula.press('ArrowRight')
  await expect.poll(() => formula.evaluate((element) => element.scrollLeft)).toBeGreaterThan(0)
  expect(await log(page).evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0)
  expect(await violationsOn(page)).toEqual([])
})

it('draws a diagram once its fence is closed, in either theme, and shows and copies its source', async () => {
  const [closing, ending] = [createGate(), createGate()]
  const source = 'flowchart LR\n  accTitle: Two steps\n  A[Ask<br>first] --> B[Answer & end]'
  const { page, requests } = await open([`\`\`\`mermaid\n${source}\n`, { stall: closing }, '```', { stall: ending }], {
    permissions: ['clipboard-read', 'clipboard-write'],
  })
  await send(page, 'Go')
  await page.locator('pre', { hasText: 'Answer & end' }).waitFor()
  expect(requests.join()).not.toContain('/draw-')
  closing.open()
  const picture = page.getByRole('img', { name: 'Diagram: Two steps' })
  await picture.evaluate((image) => image.decode())
  ending.open()
  await settled(page)

  const background = async () =>
    /\.node rect[^{]*\{fill:(#\w+)/.exec(decodeURIComponent(await picture.getAttribute('src')))[1]
  expect(await background()).toBe('#ECECFF')
  await page.emulateMedia({ colorScheme: 'dark', reducedMotion: 'reduce' })
  await expect.poll(background).toBe('#1f2020')
  expect(await violationsOn(page)).toEqual([])

  await button(page, 'Source').press('Enter')
  expect(await page.locator('.tw-diagram pre').textContent()).toBe(source)
  await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(source)
})

it('lets no diagram run a script, restyle the page or cause a request, and shows a wrong one as code', async () => {
  // Every address is a path on the test's own server.
  const drawn = [
    'graph TD\n A["<img src=/leak onerror=window.ran=1>"] --> B["$$x$$ <img src=/leak>"]\n click A "/leak"',
    '%%{init: {"htmlLabels": true, "themeCSS": "* { display: none; background: url(/leak) }"}}%%\ngraph TD\n A --> B',
    '---\ntitle: Kept\nconfig:\n  fontFamily: "x; background: url(/leak)"\n---\nsequenceDiagram\n A->>B: getUrl(id)',
  ]
  const refused = [
    'graph TD\n A -->',
    'graph TD\n A@{ img: "/leak" }',
    'graph TD\n A@{ "\\x69mg": "/leak" }',
    'stateDiagram-v2\n classDef c mask-image:u\\72l(/leak)\n A --> B\n class A c',
    'sequenceDiagram\n participant A\n properties A: {"\\u0069con": "/leak"}',
  ]
  const { page, requests } = await open([...drawn, ...refused].map(fenced).join(''))
  await send(page, 'Go')
  await settled(page)
  await page.locator('.tw-diagram[data-state=loading]').last().waitFor({ state: 'detached' })
  const states = await page.locator('.tw-diagram').evaluateAll((all) => all.map((each) => each.dataset.state))
  expect(states).toEqual([...drawn.map(() => 'ready'), ...refused.map(() => 'source')])
  expect(await page.locator('.tw-diagram code.language-mermaid').count()).toBe(refused.length)
  expect(requests.filter((url) => !url.startsWith('data:') && url.includes('leak'))).toEqual([])
  expect(
    await page.evaluate(() => [window.ran, document.querySelector('body style, body > div > svg, .tw-diagram a')]),
  ).toEqual([undefined, null])
})
