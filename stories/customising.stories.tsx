import type { Meta, StoryObj } from '@storybook/react-vite'
import type { CSSProperties, ReactElement } from 'react'
import { ChatPanel, Message, type MessageProps } from 'turnwire'
import { seedShortChat } from './stage/seeds.js'
import { scene } from './stage/stage.js'
import { ask, shown, write } from './stage/steps.js'

export default { title: 'Customising', component: ChatPanel } satisfies Meta<typeof ChatPanel>
type Story = StoryObj<typeof ChatPanel>

function SignedMessage({ message }: MessageProps): ReactElement {
  return (
    <>
      {message.role === 'assistant' && <p className="stage-byline">Ada from support</p>}
      <Message message={message} />
    </>
  )
}

export const Parts: Story = {
  args: { components: { Message: SignedMessage } },
  play: () => ask('Suggest a name for our café'),
}

export const Labels: Story = {
  args: {
    locale: 'de',
    header: 'Hilfe',
    emptyStatePrompts: ['Wo ist meine Bestellung?', 'Wie ändere ich meine Lieferadresse?'],
    labels: { emptyTitle: 'Wie kann ich helfen?', placeholder: 'Stell eine Frage', send: 'Senden', mock: 'Attrappe' },
  },
}

const style = {
  '--tw-color-accent': 'light-dark(#0b6b57, #6fd9bd)',
  '--tw-color-surface': 'light-dark(#fdfbf6, #151a18)',
  '--tw-font-sans': 'Georgia, serif',
  '--tw-radius': '0.25rem',
} as CSSProperties

export const Theme: Story = {
  args: { style },
  parameters: scene({ seed: seedShortChat }),
  async play() {
    await shown('[data-role=assistant]')
    await write('Who takes the first one?')
  },
}

export const FeaturesOff: Story = {
  args: {
    features: { edit: false, regenerate: false, feedback: false, attachments: false, meter: false, dictation: false },
  },
  play: () => ask('Suggest a name for our café'),
}

export const RightToLeft: Story = {
  globals: { direction: 'rtl' },
  args: { locale: 'he', header: 'עזרה', labels: { placeholder: 'אפשר לשאול הכול', send: 'שליחה' } },
  play: () => ask('מה זה SDK?'),
}
