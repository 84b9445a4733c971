import type { Meta, StoryObj } from '@storybook/react-vite'
import { useEffect, useState } from 'react'
import { screen, userEvent } from 'storybook/test'
import * as tw from 'turnwire'
import { seedHistory, seedShortChat } from './stage/seeds.js'
import { scene } from './stage/stage.js'
import { press, shown } from './stage/steps.js'

type Args = Pick<tw.ChatRootProps, 'theme'> & { chatId?: string }

export default {
  title: 'Parts',
  decorators: [
    (Story, { args }) => (
      <tw.ChatRoot theme={args.theme}>
        <Story />
      </tw.ChatRoot>
    ),
  ],
} satisfies Meta<Args>
type Story = StoryObj<Args>

const isRunning = ({ status }: tw.UseChatResult): boolean => status === 'submitted' || status === 'streaming'

export const OwnLayout: Story = {
  parameters: scene({ seed: seedShortChat }),
  render: function Render({ chatId }) {
    const chat = tw.useChat({ chatId })
    return (
      <>
        <tw.Thread chat={chat} />
        <tw.Composer draft={chat.draft} running={isRunning(chat)} onSend={chat.send} onStop={chat.stop} />
      </>
    )
  },
  play: async () => void (await shown('[data-role=assistant]')),
}

export const Thread: Story = {
  ...OwnLayout,
  render: function Render({ chatId }) {
    return <tw.Thread chat={tw.useChat({ chatId })} />
  },
}

export const Message: Story = {
  ...OwnLayout,
  render: function Render({ chatId }) {
    const { messages } = tw.useChat({ chatId })
    return (
      <div className="stage-column">
        {messages.map((message) => (
          <tw.Message key={message.id} message={message} />
        ))}
      </div>
    )
  },
}

export const Composer: Story = {
  render: function Render() {
    const chat = tw.useChat()
    return (
      <div className="stage-column">
        <tw.Composer draft={chat.draft} running={isRunning(chat)} onSend={chat.send} onStop={chat.stop} />
      </div>
    )
  },
}

export const ModelPicker: Story = {
  render: function Render() {
    const { models } = tw.useModels()
    const [value, setValue] = useState<string>()
    return (
      <div className="stage-column stage-row">
        <tw.ModelPicker models={models} value={value ?? models[0]?.id} onValueChange={setValue} />
      </div>
    )
  },
  play: async () => void (await screen.findByRole('combobox')),
}

export const UsageMeter: Story = {
  render: function Render() {
    const chat = tw.useChat()
    return (
      <div className="stage-column stage-row">
        <button type="button" className="tw-button" onClick={() => chat.send('Tell me the long story')}>
          Spend some tokens
        </button>
        <tw.UsageMeter chat={chat} />
      </div>
    )
  },
  async play() {
    await press('Spend some tokens')
    await screen.findByRole('button', { name: /^Usage/ })
  },
}

export const ChatHistory: Story = {
  parameters: scene({ seed: seedHistory }),
  render: function Render() {
    const [chatId, setChatId] = useState<string | null>(null)
    return (
      <div className="stage-rail">
        <tw.ChatHistory chatId={chatId} onSelect={setChatId} />
      </div>
    )
  },
  play: () => press('Open Flaky checkout test'),
}

export const EmptyState: Story = {
  render: function Render() {
    const chat = tw.useChat()
    const prompts = ['Suggest a name', 'What time is it in Tokyo?']
    return <tw.Thread chat={chat} empty={<tw.EmptyState prompts={prompts} onSend={chat.send} />} />
  },
}

export const ErrorNotice: Story = {
  render: function Render() {
    const { error, retry, send } = tw.useChat()
    useEffect(() => void send('Fail, please'), [send])
    return <div className="stage-column">{error && <tw.ErrorNotice error={error} onRetry={retry} />}</div>
  },
  play: async () => void (await screen.findByRole('alert')),
}

const call = { toolName: 'weather', toolCallId: 'call', input: { city: 'Lisbon' } }

export const ToolCall: Story = {
  render: () => (
    <div className="stage-column stage-stack">
      <tw.ToolCall {...call} status="running" />
      <tw.ToolCall {...call} status="done" output={{ celsius: 24 }} />
      <tw.ToolCall {...call} status="failed" error="The weather service did not answer." />
    </div>
  ),
}

export const SummaryMarker: Story = {
  render: () => (
    <div className="stage-column">
      <tw.SummaryMarker summary={'- The user is planning a call with **Lisbon**.\n- They asked for the time there.'} />
    </div>
  ),
  play: async () => userEvent.click(await shown('summary')),
}

export const WaitingIndicator: Story = {
  render: () => (
    <div className="stage-column">
      <tw.WaitingIndicator />
    </div>
  ),
}
