import { type ComponentType, createContext, useContext } from 'react'
import type { MarkdownProps } from '../markdown/index.js'
import type { ComposerProps } from './composer/composer.js'
import type { ModelPickerProps } from './composer/model-picker.js'
import { type ChatFeatures, DEFAULT_FEATURES } from './features.js'
import type { ChatHistoryProps } from './history/chat-history.js'
import { type ChatLabels, DEFAULT_LABELS } from './labels/index.js'
import type { MessageProps } from './message/message.js'
import type { EmptyStateProps } from './thread/empty-state.js'
import type { ErrorNoticeProps } from './thread/error-notice.js'
import type { SummaryMarkerProps } from './thread/summary-marker.js'
import type { ThreadProps } from './thread/thread.js'
import type { ToolCallProps, ToolRenderers } from './tool-calls/tool-call.js'
import type { UsageMeterProps } from './usage/usage-meter.js'

/** Replacements for the parts. Each gets the props of the exported part of its name, and may render that part. */
export interface ChatComponents {
  Thread?: ComponentType<ThreadProps>
  Message?: ComponentType<MessageProps>
  Markdown?: ComponentType<MarkdownProps>
  /** For tools that have no entry in `toolRenderers`. */
  ToolCall?: ComponentType<ToolCallProps>
  SummaryMarker?: ComponentType<SummaryMarkerProps>
  WaitingIndicator?: ComponentType
  EmptyState?: ComponentType<EmptyStateProps>
  ErrorNotice?: ComponentType<ErrorNoticeProps>
  Composer?: ComponentType<ComposerProps>
  ModelPicker?: ComponentType<ModelPickerProps>
  UsageMeter?: ComponentType<UsageMeterProps>
  ChatHistory?: ComponentType<ChatHistoryProps>
}

/** A rating of an answer. Null takes an earlier one back. */
export interface ChatFeedback {
  chatId: string
  messageId: string
  rating: 'up' | 'down' | null
}

export interface Settings {
  labels: ChatLabels
  /** For `Intl`. */
  locale?: string
  features: ChatFeatures
  /** Only the replacements: each place of use names its own default, so that an unused part is not bundled. */
  components: ChatComponents
  toolRenderers: ToolRenderers
  markdown: Omit<MarkdownProps, 'children' | 'streaming' | 'labels'>
  onFeedback?: (feedback: ChatFeedback) => void
}

export const SettingsContext = createContext<Settings>({
  labels: DEFAULT_LABELS,
  features: DEFAULT_FEATURES,
  components: {},
  toolRenderers: {},
  markdown: {},
})

export function useSettings(): Settings {
  return useContext(SettingsContext)
}
