import type { Meta, StoryObj } from '@storybook/react-vite'
import { tool } from 'ai'
import { screen, userEvent } from 'storybook/test'
import { ChatPanel, ToolCall, type ToolRenderers } from 'turnwire'
import { z } from 'zod'
import { scene } from './stage/stage.js'
import { ask, press, send, settled, shown } from './stage/steps.js'

export default { title: 'Tools', component: ChatPanel } satisfies Meta<typeof ChatPanel>
type Story = StoryObj<typeof ChatPanel>

const inputSchema = z.object({ city: z.string() })
const script = { replies: [['Let me look.', { tool: 'weather', input: { city: 'Lisbon' } }], 'No coat needed today.'] }

export const Running: Story = {
  parameters: scene({
    script,
    server: { tools: () => ({ weather: tool({ inputSchema, execute: () => new Promise<string>(() => {}) }) }) },
  }),
  async play() {
    await send('Do I need a coat in Lisbon?')
    await shown('[data-tool][data-status=running]')
  },
}

export const Done: Story = {
  async play() {
    await ask('What time is it in Tokyo?')
    await userEvent.click(await shown('[data-tool][data-status=done] summary'))
    await screen.findByText('Result')
  },
}

export const Failed: Story = {
  async play() {
    await ask('What time is it in Atlantis?')
    await userEvent.click(await shown('[data-tool][data-status=failed] summary'))
    await screen.findByText('Error')
  },
}

export const Approval: Story = {
  async play() {
    await ask('Add a task to buy milk', 'Delete the milk task')
    await screen.findByRole('button', { name: /^Approve/ })
  },
}

export const Approved: Story = {
  async play(context) {
    await Approval.play?.(context)
    await press(/^Approve/)
    await screen.findAllByText(/I deleted/)
    await settled()
  },
}

export const Denied: Story = {
  async play(context) {
    await Approval.play?.(context)
    await press(/^Deny/)
    await screen.findAllByText(/I kept/)
    await settled()
  },
}

const toolRenderers: ToolRenderers<{ weather: { input: { city: string }; output: { celsius: number } } }> = {
  weather: (call) =>
    call.status === 'done' ? (
      <div className="stage-card">
        Sunny in {call.input.city} <strong>{call.output.celsius} °C</strong>
      </div>
    ) : (
      <ToolCall {...call} />
    ),
}

export const CustomRenderer: Story = {
  args: { toolRenderers },
  parameters: scene({
    script,
    server: { tools: () => ({ weather: tool({ inputSchema, execute: async () => ({ celsius: 24 }) }) }) },
  }),
  async play() {
    await ask('Do I need a coat in Lisbon?')
    await screen.findByText('24 °C')
  },
}
