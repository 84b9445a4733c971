import type { Meta, StoryObj } from '@storybook/react-vite'
import { screen, userEvent } from 'storybook/test'
import { AssistantPage } from 'turnwire'
import { seedHistory } from './stage/seeds.js'
import { scene } from './stage/stage.js'
import { press, shown } from './stage/steps.js'

export default {
  title: 'AssistantPage',
  component: AssistantPage,
  parameters: scene({ seed: seedHistory }),
} satisfies Meta<typeof AssistantPage>
type Story = StoryObj<typeof AssistantPage>

const TITLE = 'Flaky checkout test'

/** On a narrow page the history is in a drawer. */
async function showHistory(): Promise<void> {
  await shown('[data-role=assistant]')
  const opener = screen.queryByRole('button', { name: 'Open history' })
  if (opener) await userEvent.click(opener)
  await screen.findByRole('button', { name: `Open ${TITLE}` })
}

async function search(words: string): Promise<void> {
  await showHistory()
  await userEvent.click(await screen.findByRole('searchbox'))
  await userEvent.paste(words)
}

async function choose(name: string): Promise<void> {
  await showHistory()
  await press(`Options for ${TITLE}`)
  await userEvent.click(await screen.findByRole('menuitem', { name }))
}

export const FirstVisit: Story = {
  args: { emptyStatePrompts: ['Show me some Markdown', 'Add a task to buy milk'] },
  parameters: scene({ seed: async () => undefined }),
}

export const WithHistory: Story = {
  play: async () => void (await shown('[data-role=assistant]')),
}

export const Drawer: Story = {
  args: { style: { maxInlineSize: '26rem' } },
  play: showHistory,
}

export const Search: Story = {
  async play() {
    await search('checkout')
    await shown('mark')
  },
}

export const NoMatches: Story = {
  async play() {
    await search('zeppelin')
    await screen.findAllByText('No chats match.')
  },
}

export const Menu: Story = {
  async play() {
    await showHistory()
    await press(`Options for ${TITLE}`)
    await screen.findByRole('menu')
  },
}

export const Pinned: Story = {
  async play() {
    await choose('Pin')
    await screen.findByRole('list', { name: 'Pinned' })
  },
}

export const Renaming: Story = {
  async play() {
    await choose('Rename')
    await screen.findByRole('textbox', { name: 'Chat title' })
  },
}

export const DeleteDialog: Story = {
  async play() {
    await choose('Delete')
    await screen.findByText('Delete this chat?')
  },
}

export const RightToLeft: Story = { globals: { direction: 'rtl' }, play: showHistory }
