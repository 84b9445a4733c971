// What a user does, for the stories' `play` functions.
import { expect, screen, userEvent, waitFor } from 'storybook/test'
import type { MockEvent } from 'turnwire/mock'

/** In a reply: the model sends nothing more, until it is stopped. */
export const FOREVER: MockEvent = { stall: Number.POSITIVE_INFINITY }

/** The last element that matches, once there is one. */
export const shown = (selector: string): Promise<HTMLElement> =>
  waitFor(() => {
    const element = [...document.querySelectorAll<HTMLElement>(selector)].at(-1)
    if (!element) throw new Error(`Nothing matches ${selector}.`)
    return element
  })

/** Clicks the last button of that name. Some take a pointer only under a real hover, which a script cannot give. */
export async function press(name: string | RegExp): Promise<void> {
  const buttons = await screen.findAllByRole('button', { name })
  await userEvent.click(buttons.at(-1) as HTMLElement, { pointerEventsCheck: 0 })
}

export async function write(text: string): Promise<void> {
  await userEvent.click(await shown('.tw-composer textarea'))
  await userEvent.paste(text)
}

/** Sends a message, and does not wait for its answer. */
export async function send(text: string): Promise<void> {
  await write(text)
  await userEvent.keyboard('{Control>}{Enter}{/Control}')
  await screen.findAllByText(text)
}

export async function settled(): Promise<void> {
  await shown('.tw-panel:is([data-status=idle], [data-status=error])')
}

/** Sends messages, each when the answer to the last has ended. */
export async function ask(...texts: string[]): Promise<void> {
  for (const text of texts) {
    const answers = (): number => document.querySelectorAll('[data-role=assistant]').length
    const before = answers()
    await send(text)
    await waitFor(() => expect(answers()).toBeGreaterThan(before))
    await settled()
  }
}

/** A long thread takes some frames to reach its height. Waits until ten have passed with no change. */
export async function fullyGrown(log: HTMLElement): Promise<void> {
  for (let calm = 0; calm < 10; ) {
    const { scrollHeight } = log
    await new Promise(requestAnimationFrame)
    calm = log.scrollHeight === scrollHeight ? calm + 1 : 0
  }
}
