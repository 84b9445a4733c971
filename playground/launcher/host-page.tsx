import { type ReactElement, useState } from 'react'
import { ChatLauncher } from 'turnwire'
import { CHAT_PROPS } from '../assistant/chat-props.js'
import { useOptions } from '../assistant/options-menu.js'
import { useTheme } from '../assistant/theme-switch.js'

const VARIANTS = [
  { id: 'popup', label: 'Popup' },
  { id: 'side', label: 'Side panel' },
] as const
const PROMPTS = ['What time is it in Tokyo?', 'Show me some math and a diagram', 'Suggest a name']

/** Stands for an app's own page, with the chat in its corner. */
export function HostPage(): ReactElement {
  const [variant, setVariant] = useState<(typeof VARIANTS)[number]['id']>('popup')
  const [theme] = useTheme()
  const [{ staysAtStart }] = useOptions()
  return (
    <main className="host">
      <div className="host-text" dir="ltr">
        <a href="/">Back to the assistant</a>
        <h1>A chat in the corner</h1>
        <p>This page stands for your app. The button in the corner opens the same chat, and takes one line to add.</p>
        <code>{`<ChatLauncher variant="${variant}" />`}</code>
        <fieldset>
          <legend>Open it as a</legend>
          {VARIANTS.map(({ id, label }) => (
            <label key={id}>
              <input type="radio" name="variant" checked={id === variant} onChange={() => setVariant(id)} /> {label}
            </label>
          ))}
        </fieldset>
      </div>
      <ChatLauncher
        {...CHAT_PROPS}
        variant={variant}
        theme={theme}
        scrollMode={staysAtStart ? 'start' : 'follow'}
        emptyStatePrompts={PROMPTS}
      />
    </main>
  )
}
