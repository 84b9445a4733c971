import { expect, it } from 'vitest'
import { button, composer, newContext, openPage, send, startApp } from './harness.js'
import { settled, threadOf } from './thread.js'

const balance = (page) => page.getByRole('button', { name: /credits$/ })
const creditsOn = async (page) => Number((await balance(page).textContent()).replace(/[^\d.]/g, ''))

it('shows a balance that falls in every tab, says when it is spent, keeps the draft, and goes on after a top-up', async () => {
  const { url } = await startApp()
  const context = await newContext()
  const [page, other] = [await openPage(url, context), await openPage(url, context)]
  expect(await creditsOn(other)).toBe(1000)
  await page.getByText('Mock', { exact: true }).waitFor()
  await send(page, 'Who am I?')
  await page.getByRole('log').getByText('You are signed in as demo').waitFor()
  await settled(page)
  await expect.poll(() => creditsOn(page)).toBeLessThan(1000)
  await expect.poll(async () => (await creditsOn(other)) === (await creditsOn(page))).toBe(true)

  await balance(other).click()
  await button(other, 'Spend it all').click()
  await expect.poll(() => creditsOn(page)).toBe(0)
  await send(page, 'What time is it in Tokyo?')
  await page.getByRole('alert').getByText('Your credit is used up.').waitFor()
  expect(await composer(page).inputValue()).toBe('What time is it in Tokyo?')

  await button(page, 'Top up and retry').click()
  await page.getByRole('log').getByText('Asia/Tokyo').waitFor()
  expect(await threadOf(page)).toHaveLength(4)
  expect(await composer(page).inputValue()).toBe('')
  expect(await creditsOn(other)).toBeGreaterThan(999)
})

it('draws a picture, which is still there after a reload', async () => {
  const page = await openPage((await startApp()).url)
  const picture = page.getByRole('img', { name: 'Image from the assistant' })
  const width = () => picture.evaluate((image: HTMLImageElement) => image.decode().then(() => image.naturalWidth))
  await button(page, 'Draw a lighthouse at night').click()
  expect(await width()).toBe(720)
  await page.locator('[data-tool=draw_picture][data-status=done]').waitFor()
  await settled(page)
  await page.reload()
  expect(await width()).toBe(720)
  await expect.poll(() => creditsOn(page)).toBeLessThan(999.96)
})
