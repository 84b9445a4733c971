import type { Page } from 'playwright-core'
import { button } from './harness.js'

/** Chooses an item from the menu of a chat's row. */
export async function chooseInRow(page: Page, title: string, name: string): Promise<void> {
  await button(page, `Options for ${title}`).press('Enter')
  await page.getByRole('menuitem', { name, exact: true }).click()
}
