import type { Meta, StoryObj } from '@storybook/react-vite'
import { screen } from 'storybook/test'
import { ChatPanel } from 'turnwire'
import { seedLongChat, seedShortChat } from './stage/seeds.js'
import { currentBackend, scene } from './stage/stage.js'
import { ask, FOREVER, fullyGrown, press, send, shown } from './stage/steps.js'

export default { title: 'ChatPanel', component: ChatPanel } satisfies Meta<typeof ChatPanel>
type Story = StoryObj<typeof ChatPanel>

const QUESTION = 'What happens when I send a message?'
const HALF = 'Your message is stored first, so a reload cannot lose it. Then **the model speaks**, and each word'

export const Empty: Story = {}

export const WithPrompts: Story = {
  args: {
    header: 'Support',
    emptyStatePrompts: ['Show me some Markdown', 'What time is it in Tokyo?', 'Add a task to buy milk'],
  },
}

export const Loading: Story = {
  parameters: scene({ seed: seedShortChat, hold: ({ url }) => /\/api\/(records|feed)/.test(url) }),
  play: async () => void (await screen.findByText('Loading…')),
}

export const Waiting: Story = {
  parameters: scene({ script: { replies: [[FOREVER]] } }),
  async play() {
    await send(QUESTION)
    await screen.findByRole('button', { name: 'Stop' })
  },
}

export const Streaming: Story = {
  parameters: scene({ script: { replies: [[HALF, FOREVER]] } }),
  async play() {
    await send(QUESTION)
    await screen.findByText(/each word/)
  },
}

export const Stopped: Story = {
  ...Streaming,
  async play(context) {
    await Streaming.play?.(context)
    await press('Stop')
    await screen.findByText('Stopped')
  },
}

export const Answered: Story = {
  async play() {
    await ask('Should I debounce a search box?')
    await shown('.hljs-keyword')
  },
}

export const Failed: Story = {
  async play() {
    await send('Fail halfway, so that I can retry')
    await screen.findByRole('button', { name: 'Retry' })
  },
}

export const OutOfCredits: Story = {
  parameters: scene({ server: { credits: 0 } }),
  async play() {
    await send('One more question')
    await shown('.tw-error')
  },
}

export const MissingChat: Story = {
  args: { chatId: 'deleted-long-ago' },
  play: async () => void (await shown('.tw-error')),
}

export const Offline: Story = {
  parameters: scene({ seed: seedShortChat }),
  async play() {
    await shown('[data-role=assistant]')
    currentBackend().disconnect()
    await screen.findByText('Offline. Reconnecting…')
  },
}

export const Disabled: Story = {
  args: { disabled: true },
  parameters: scene({ seed: seedShortChat }),
  play: async () => void (await shown('[data-role=assistant]')),
}

export const LongThread: Story = {
  parameters: scene({ seed: seedLongChat }),
  async play() {
    await screen.findByText('What is left for week 60?')
    const log = screen.getByRole('log')
    // While it opens, a thread goes back to its end.
    for (let tries = 0; tries < 20 && !screen.queryByRole('button', { name: 'Jump to latest' }); tries++) {
      log.scrollBy(0, -400)
      await fullyGrown(log)
    }
    await screen.findByRole('button', { name: 'Jump to latest' })
  },
}

export const StayAtTheStart: Story = {
  args: { scrollMode: 'start' },
  parameters: scene({ seed: seedShortChat }),
  async play() {
    await shown('[data-role=assistant]')
    await ask('Tell me the long story')
    await shown('.tw-jump')
  },
}

export const Compact: Story = {
  args: { compact: true, header: 'Assistant' },
  play: () => ask('What time is it in Tokyo?'),
}
