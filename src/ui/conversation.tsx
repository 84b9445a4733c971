import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react'
import { type ChatRow, useChat } from '../react/index.js'
import { useLatest } from '../react/use-latest.js'
import { DropZone } from './attachments/drop-zone.js'
import { Composer as DefaultComposer } from './composer/composer.js'
import { focusComposer } from './composer/focus-composer.js'
import { ModelPicker as DefaultModelPicker, type ModelOption } from './composer/model-picker.js'
import { useKeyboardInset } from './composer/use-keyboard-inset.js'
import { useModelChoice } from './composer/use-model-choice.js'
import { useSettings } from './settings.js'
import { EmptyState as DefaultEmptyState } from './thread/empty-state.js'
import { ErrorNotice as DefaultErrorNotice } from './thread/error-notice.js'
import { Thread as DefaultThread } from './thread/thread.js'
import { UsageMeter as DefaultUsageMeter } from './usage/usage-meter.js'

export interface ConversationOptions {
  /** The models to pick from, the default first. The server's when absent. */
  models?: readonly ModelOption[]
  /** Offered in an empty chat; a click sends one. */
  emptyStatePrompts?: readonly string[]
  /** Nothing can be sent. The chat can still be read, and a running answer stopped. */
  disabled?: boolean
  /** `follow` keeps the end of a growing answer in view; `start` stays at its start. @default 'follow' */
  scrollMode?: 'follow' | 'start'
}

export interface ConversationProps extends ConversationOptions {
  chatId?: string | null
  onChatCreated?: (chatId: string) => void
  onNewChat?: () => void
  /** The server has no such chat for this user. */
  onChatMissing?: () => void
  /** A message to scroll to. Each new object is a new jump. */
  target?: { messageId: string }
  renderHeader?: (chat: ChatRow | undefined) => ReactNode
}

/** One chat, wired to its parts: what `ChatPanel`, `AssistantPage` and `ChatLauncher` share. */
export function Conversation(props: ConversationProps): ReactElement {
  const { chatId, onChatCreated, onNewChat, models, emptyStatePrompts = [], disabled = false, renderHeader } = props
  const { labels, features, components } = useSettings()
  const {
    Thread = DefaultThread,
    EmptyState = DefaultEmptyState,
    ErrorNotice = DefaultErrorNotice,
    Composer = DefaultComposer,
    ModelPicker = DefaultModelPicker,
    UsageMeter = DefaultUsageMeter,
  } = components

  // The chat sends with the chosen model, and the choice starts from the chat's: state closes that circle.
  const [modelId, setModelId] = useState<string>()
  const chat = useChat({ chatId, modelId, onChatCreated })
  const choice = useModelChoice(chat, models)
  if (choice.value !== modelId) setModelId(choice.value)

  const panel = useRef<HTMLElement>(null)
  useKeyboardInset(panel)

  // A prompt and Retry vanish when pressed, and would take the focus with them.
  function sendPrompt(prompt: string): void {
    void chat.send(prompt)
    focusComposer(panel.current)
  }
  function retry(): void {
    void chat.retry()
    focusComposer(panel.current)
  }

  const missing = chat.error?.code === 'chat_missing'
  const onChatMissing = useLatest(props.onChatMissing)
  useEffect(() => {
    if (missing) onChatMissing.current?.()
  }, [missing, onChatMissing])

  return (
    <section ref={panel} className="tw-panel" aria-label={labels.panel} data-status={chat.status}>
      {renderHeader?.(chat.chat)}
      <Thread
        chat={chat}
        disabled={disabled || missing}
        scrollMode={props.scrollMode}
        target={props.target}
        empty={<EmptyState prompts={emptyStatePrompts} disabled={disabled} onSend={sendPrompt} />}
      />
      {chat.error && (
        <ErrorNotice
          error={chat.error}
          onRetry={chat.canRetry && !disabled ? retry : undefined}
          onNewChat={missing ? onNewChat : undefined}
        />
      )}
      <div aria-live="polite">{chat.offline && !chat.error && <p className="tw-offline">{labels.offline}</p>}</div>
      <Composer
        draft={chat.draft}
        uploads={chat.uploads}
        running={chat.status === 'submitted' || chat.status === 'streaming'}
        disabled={disabled || missing}
        onSend={chat.send}
        onStop={chat.stop}
      >
        <ModelPicker {...choice} disabled={disabled || missing} />
        {features.meter && <UsageMeter chat={chat} disabled={disabled || missing} />}
      </Composer>
      <DropZone uploads={chat.uploads} disabled={disabled || missing} />
    </section>
  )
}
