import type { Meta, StoryObj } from '@storybook/react-vite'
import { screen, userEvent } from 'storybook/test'
import { ChatPanel } from 'turnwire'
import { scene } from './stage/stage.js'
import { ask, FOREVER, press, send, settled } from './stage/steps.js'

export default { title: 'Messages', component: ChatPanel } satisfies Meta<typeof ChatPanel>
type Story = StoryObj<typeof ChatPanel>

const NAME = 'Suggest a name for our café'

export const Editing: Story = {
  async play() {
    await ask(NAME)
    await press('Edit')
    await screen.findByRole('textbox', { name: 'Edit message' })
  },
}

export const Branches: Story = {
  async play() {
    await ask(NAME)
    for (const name of ['Harbour', 'Tinder Box']) {
      await press('Regenerate')
      await screen.findAllByText(new RegExp(name))
      await settled()
    }
    await press('Previous version')
    await screen.findAllByText(/Harbour/)
  },
}

export const Rated: Story = {
  async play() {
    await ask(NAME)
    await press('Good answer')
    await screen.findByRole('button', { pressed: true })
  },
}

export const Thinking: Story = {
  parameters: scene({ script: { replies: [[{ reasoning: 'Call the ball x. Then the bat is' }, FOREVER]] } }),
  async play() {
    await send('A bat and a ball cost $1.10. What does the ball cost?')
    await screen.findByText(/^Thinking/)
  },
}

export const Reasoning: Story = {
  async play() {
    await ask('Think it through: what does the ball cost?')
    await userEvent.click(await screen.findByText(/^Thought/))
    await screen.findByText(/Call the ball x/)
  },
}

export const Sources: Story = {
  async play() {
    await ask('What are server-sent events? Cite your sources')
    await screen.findByRole('link', { name: /HTML Standard/ })
  },
}

export const Picture: Story = {
  async play() {
    await ask('Draw a lighthouse at night')
    await screen.findByRole('img', { name: 'Image from the assistant' })
  },
}

export const CutOff: Story = {
  parameters: scene({ script: { replies: [['The first of the nine reasons is that', { finish: 'length' }]] } }),
  play: () => ask('List all the reasons'),
}

export const LongWords: Story = {
  parameters: scene({ script: { replies: [`It is at https://example.com/${'a-long-path/'.repeat(12)}`] } }),
  play: () => ask(`Where is Llanfair${'pwllgwyngyll'.repeat(8)}?`),
}

export const Summary: Story = {
  async play() {
    await ask('What time is it in Lisbon?', 'Suggest a name', 'Who am I?')
    await press(/^Usage/)
    await press('Compact now')
    await userEvent.click(await screen.findByText('Earlier messages summarised'))
  },
}
