import type { Page } from 'playwright-core'
import { expect } from 'vitest'
import { focusedName } from './ui-support.js'

export const expectFocus = (page: Page, name: string): Promise<void> => expect.poll(() => focusedName(page)).toBe(name)

/** Presses Tab until the button or separator of that name has the focus. */
export async function tabTo(page: Page, name: string | RegExp, key = 'Tab'): Promise<void> {
  const named = { name, exact: true }
  const control = page.getByRole('button', named).or(page.getByRole('separator', named))
  await control.waitFor()
  for (let presses = 0; presses < 40; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) return
    await page.keyboard.press(key)
  }
  throw new Error(`${key} does not reach "${name}".`)
}
