import { readFile } from 'node:fs/promises'
import axe from 'axe-core'
import { expect, it } from 'vitest'
import { PIECE, pngOf } from '../support/files.js'
import { createGate } from '../support/gate.js'
import { button, composer, newContext, openPage, startApp } from './harness.js'
import { focusedName, log } from './ui-support.js'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>'

/** What a paste or a drag of one file carries. */
const transferOf = (page, name, type, bytes) =>
  page.evaluateHandle(
    ([name, type, bytes]) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([Uint8Array.from(bytes)], name, { type }))
      return transfer
    },
    [name, type, [...bytes]],
  )

async function expectAccessible(page, selector) {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run('${selector}')`)
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
}

it('attaches by picker, paste and drop, keeps the files over a reload, and shows them in another tab', async () => {
  const secondPiece = createGate()
  const { url } = await startApp({
    intercept: async (request, pass) => {
      if (request.url.endsWith('/pieces/1')) await secondPiece
      return pass(request)
    },
  })
  const context = await newContext({ reducedMotion: 'reduce' })
  const page = await openPage(url, context)

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Attach files').press('Enter')])
  await chooser.setFiles({ name: 'cat.png', mimeType: 'image/png', buffer: pngOf(2 * PIECE) })
  const progress = page.getByRole('progressbar', { name: 'Uploading cat.png' })
  await expect.poll(() => progress.getAttribute('value'), { timeout: 15_000 }).toBe('0.5')
  await composer(page).fill('What are these?')
  expect(await button(page, 'Send').isDisabled()).toBe(true)
  secondPiece.open()

  await composer(page).evaluate(
    (field, clipboardData) => field.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true })),
    await transferOf(page, 'logo.svg', 'image/svg+xml', Buffer.from(SVG)),
  )
  for (const [name, bytes] of [
    ['menu.txt', 'caf\x8e'],
    ['app.zip', 'PK\x03\x04\0\0\0'],
  ]) {
    const dataTransfer = await transferOf(page, name, '', Buffer.from(bytes, 'latin1'))
    await composer(page).dispatchEvent('dragenter', { dataTransfer })
    await page.getByText('Drop images, PDFs or text files').dispatchEvent('drop', { dataTransfer })
  }
  await page.getByRole('alert').getByText('Only images').waitFor()
  await expect.poll(() => page.locator('.tw-upload[data-status=ready]').count(), { timeout: 15_000 }).toBe(3)
  await expectAccessible(page, '.tw-composer')
  await button(page, 'Remove app.zip').press('Enter')
  expect(await focusedName(page)).toBe('Remove menu.txt')

  await page.reload()
  await page.getByRole('button', { name: /^menu.txt/ }).press('Enter')
  await page.getByRole('combobox', { name: 'Encoding' }).selectOption('macintosh')
  await page.getByRole('dialog').getByText('café').waitFor()
  await expectAccessible(page, '.tw-preview')
  await page.keyboard.press('Escape')
  await expect.poll(() => focusedName(page)).toMatch(/^menu.txt.*macintosh$/)
  await composer(page).press('Enter')
  await log(page).getByText('café').waitFor()
  expect(await page.getByRole('list', { name: 'Attachments' }).count()).toBe(0)

  const other = await openPage(page.url(), context)
  await expect
    .poll(
      () =>
        button(other, 'cat.png')
          .locator('img')
          .evaluate((image) => image.naturalWidth),
      { timeout: 15_000 },
    )
    .toBe(1)
  await button(other, 'logo.svg 59 bytes').click()
  await other.getByRole('dialog').getByText(SVG).waitFor()
  const link = other.getByRole('link', { name: 'Download' })
  expect(await link.evaluate(async ({ href }) => (await (await fetch(href)).blob()).type)).toBe('text/plain')
  const [download] = await Promise.all([other.waitForEvent('download'), link.press('Enter')])
  expect([download.suggestedFilename(), await readFile(await download.path(), 'utf8')]).toEqual(['logo.svg', SVG])
})

it('offers no attachments where the server takes none', async () => {
  const page = await openPage((await startApp({ attachments: false })).url)
  await composer(page).waitFor()
  await button(page, 'Attach files').waitFor({ state: 'detached' })
  const dataTransfer = await transferOf(page, 'a.txt', '', Buffer.from('text'))
  await composer(page).dispatchEvent('dragenter', { dataTransfer })
  expect(await page.locator('.tw-drop').isVisible()).toBe(false)
})
