// Photographs every story at 320 and 1280 px into `screenshots/stories/`, with contact sheets if ImageMagick is there.
// `node scripts/story-screenshots.mjs --dark tools` takes those whose id holds "tools", in the dark theme.
import { spawnSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { launchChromium } from '../test/browser/chromium.mjs'
import { showStory, startSite } from '../test/stories/site.mjs'

const FOLDER = 'screenshots/stories'
const SCREENS = [
  { width: 320, height: 640, columns: 6, rows: 2, hasTouch: true },
  { width: 1280, height: 720, columns: 2, rows: 3, hasTouch: false },
]

const { values, positionals: words } = parseArgs({ options: { dark: { type: 'boolean' } }, allowPositionals: true })
const colorScheme = values.dark ? 'dark' : 'light'

async function photograph(browser, site, ids, { width, height, columns, rows, hasTouch }) {
  const page = await browser.newPage({ viewport: { width, height }, hasTouch, colorScheme, reducedMotion: 'reduce' })
  const paths = []
  for (const id of ids) {
    await showStory(page, site, id).catch((error) => {
      console.error(error.message.split('\n')[0])
      process.exitCode = 1
    })
    const path = `${FOLDER}/${id}-${colorScheme}-${width}.png`
    await page.screenshot({ path, animations: 'disabled' })
    paths.push(path)
  }
  await page.close()
  const layout = ['-tile', `${columns}x${rows}`, '-geometry', '+6+6', '-background', 'gray70']
  spawnSync('montage', ['-label', '%t', ...paths, ...layout, `${FOLDER}/sheet-${colorScheme}-${width}-%d.png`])
  console.log(`${paths.length} stories at ${width} px are in ${FOLDER}/`)
}

const site = await startSite()
let browser
try {
  const ids = site.stories.map(({ id }) => id).filter((id) => !words.length || words.some((word) => id.includes(word)))
  if (ids.length === 0) throw new Error(`No story's id holds "${words.join('" or "')}".`)
  mkdirSync(FOLDER, { recursive: true })
  browser = await launchChromium()
  for (const screen of SCREENS) await photograph(browser, site, ids, screen)
} finally {
  await browser?.close()
  site.close()
}
