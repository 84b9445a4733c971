import type { Meta, StoryObj } from '@storybook/react-vite'
import { fireEvent, screen } from 'storybook/test'
import { ChatPanel } from 'turnwire'
import { attach, chart, legacyTable, notes, report } from './stage/files.js'
import { scene } from './stage/stage.js'
import { ask, FOREVER, press, send, shown, write } from './stage/steps.js'

export default { title: 'Composer', component: ChatPanel } satisfies Meta<typeof ChatPanel>
type Story = StoryObj<typeof ChatPanel>

export const LongDraft: Story = {
  play: () => write(Array.from({ length: 6 }, (_, index) => `Point ${index + 1} of a longer draft`).join('\n')),
}

export const Queue: Story = {
  parameters: scene({ script: { replies: [['Start with the old town, and then take tram 28', FOREVER]] } }),
  async play() {
    await send('Plan three days in Lisbon')
    await screen.findByText(/tram 28/)
    await send('Leave one evening free')
    await send('And add a day trip to Sintra')
    await screen.findAllByText('Queued')
  },
}

export const Meter: Story = {
  parameters: scene({ script: { contextWindow: 8000 } }),
  async play() {
    await ask('Suggest a name', 'Who am I?')
    await press(/^Usage/)
    await screen.findByText('Context used')
  },
}

export const Attachments: Story = {
  async play() {
    await attach(await chart(), report(), notes())
    await shown('.tw-uploads:not(:has(progress)) img')
  },
}

export const Uploading: Story = {
  parameters: scene({ hold: ({ url }) => url.endsWith('/pieces/1') }),
  async play() {
    await attach(report(700_000))
    await shown('.tw-uploads progress:not([value="0"])')
  },
}

export const RefusedFile: Story = {
  async play() {
    await attach(new File([new Uint8Array([0x4d, 0x5a, 0x90, 0, 3, 0, 0, 0, 4, 0, 0, 0])], 'setup.exe'))
    await shown('.tw-upload-problem')
  },
}

export const Dropping: Story = {
  async play() {
    await screen.findByRole('button', { name: 'Attach files' })
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(notes())
    const panel = await shown('.tw-panel')
    for (const type of ['dragenter', 'dragover']) fireEvent(panel, new DragEvent(type, { dataTransfer, bubbles: true }))
    await shown('.tw-drop:not([hidden])')
  },
}

export const GuessedEncoding: Story = {
  async play() {
    await attach(legacyTable())
    await shown('.tw-chip-guess')
    await press(/^menu\.csv/)
    await screen.findByText(/Café/)
  },
}

export const SentAttachments: Story = {
  parameters: scene({ script: { replies: ['A chart of sales, a report, and notes on the launch.'] } }),
  async play(context) {
    await Attachments.play?.(context)
    await ask('What is in these?')
    await shown('[data-role=user] img')
  },
}

export const ImagePreview: Story = {
  async play(context) {
    await Attachments.play?.(context)
    await press(/^sales\.png/)
    await screen.findByRole('img', { name: 'sales.png' })
  },
}
