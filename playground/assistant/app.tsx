import type { ReactElement } from 'react'
import { AssistantPage } from 'turnwire'
import { BalanceMenu, ErrorNoticeWithTopUp } from './balance.js'
import { CHAT_PROPS } from './chat-props.js'
import { OptionsMenu, useOptions } from './options-menu.js'
import { TasksAside, TasksDrawer, useHasRoomForTasks } from './tasks-placement.js'
import { ThemeSwitch, useTheme } from './theme-switch.js'
import { useChatInUrl } from './use-chat-in-url.js'

const PROMPTS = [
  'Add a task to buy milk',
  'Draw a lighthouse at night',
  'Show me some Markdown',
  'Show me some math and a diagram',
  'Think it through, and cite sources',
  'What time is it in Tokyo?',
  'Write a long answer slowly',
  'Fail halfway, so I can retry',
]

export function App(): ReactElement {
  const [chatId, openChat] = useChatInUrl()
  const [theme, setTheme] = useTheme()
  const [options, setOptions] = useOptions()
  const hasRoom = useHasRoomForTasks()
  return (
    <main className="playground">
      <AssistantPage
        {...CHAT_PROPS}
        scrollMode={options.staysAtStart ? 'start' : 'follow'}
        chatId={chatId}
        onChatIdChange={(id, reason) => openChat(id, { replace: reason !== 'selected' })}
        theme={theme}
        emptyStatePrompts={PROMPTS}
        components={{ ErrorNotice: ErrorNoticeWithTopUp }}
        header={
          <>
            <BalanceMenu />
            {!hasRoom && <TasksDrawer />}
          </>
        }
        railHeader={<span className="brand">turnwire</span>}
        railFooter={
          <>
            <a className="wire-link" href="/wire">
              Wire inspector
            </a>
            <OptionsMenu value={options} onValueChange={setOptions} />
            <ThemeSwitch value={theme} onValueChange={setTheme} />
          </>
        }
      />
      {hasRoom && <TasksAside theme={theme} />}
    </main>
  )
}
