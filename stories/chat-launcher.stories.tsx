import type { Meta, StoryObj } from '@storybook/react-vite'
import { ChatLauncher } from 'turnwire'
import { ask, press } from './stage/steps.js'

export default {
  title: 'ChatLauncher',
  component: ChatLauncher,
  render: (props) => (
    <div className="stage-column">
      <h2>Your app</h2>
      <p>The launcher stands in a corner of any page. The page stays usable while the chat is open beside it.</p>
      <ChatLauncher {...props} />
    </div>
  ),
} satisfies Meta<typeof ChatLauncher>
type Story = StoryObj<typeof ChatLauncher>

export const Closed: Story = {}

export const Popup: Story = {
  async play() {
    await press('Open chat')
    await ask('What time is it in Tokyo?')
  },
}

export const SidePanel: Story = { ...Popup, args: { variant: 'side' } }
