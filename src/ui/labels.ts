import type { MarkdownLabels } from '../markdown/index.js'
import type { ChatError } from '../schema/errors.js'

/** Every string that the UI shows or speaks. A name in braces, such as `{title}`, stands for a value. */
export interface ChatLabels {
  /** Names the panel. */
  panel: string
  /** Names the scrolling list of messages. */
  thread: string
  /** Names the user's messages. */
  user: string
  /** Names the answers, and heads the page while its chat has no title. */
  assistant: string
  /** Names system messages. */
  system: string
  emptyTitle: string
  loading: string
  loadOlder: string
  jumpToLatest: string
  copy: string
  copied: string
  waiting: string
  /** The text alternative of an image that an answer has as a file. */
  image: string

  /** Names the text field. */
  message: string
  placeholder: string
  send: string
  stop: string
  /** Takes `{limit}`. */
  tooLong: string
  model: string
  mock: string
  mockHint: string

  queued: string
  stopped: string
  failed: string
  interrupted: string
  cutoffLength: string
  cutoffContentFilter: string
  cutoffMaxSteps: string
  /** On the line under the last message that a summary covers. */
  summarized: string
  summaryHint: string
  /** Inside an answer whose earlier steps were compacted. */
  compacted: string
  /** Spoken when a turn starts. */
  announceStart: string
  /** Spoken when an answer is complete. Takes `{text}`. */
  announceAnswer: string
  /** Spoken when a turn was stopped. */
  announceStop: string

  toolRunning: string
  toolDone: string
  toolFailed: string
  toolInput: string
  toolResult: string
  toolError: string

  /** Shown while the server cannot be reached, unless an error is. */
  offline: string
  retry: string
  /** Offered in place of a chat that does not exist. */
  startOver: string
  /** By error code. An error whose code is not here shows its own message. */
  errors: Record<string, string>

  history: string
  openHistory: string
  closeHistory: string
  newChat: string
  search: string
  untitled: string
  noChats: string
  noMatches: string
  historyFailed: string
  reloadHistory: string
  moreChats: string
  today: string
  yesterday: string
  lastWeek: string
  lastMonth: string
  older: string
  /** Takes `{title}`. */
  openChat: string
  /** Takes `{title}`. */
  renameChat: string
  /** Takes `{title}`. */
  deleteChat: string
  /** Names the field in which a chat is renamed. */
  chatTitle: string
  /** Takes `{reason}`. */
  renameFailed: string
  deleteTitle: string
  /** Takes `{title}`. */
  deleteWarning: string
  confirmDelete: string
  cancel: string

  /** The strings inside answers. */
  markdown: Partial<MarkdownLabels>
}

export const DEFAULT_LABELS: ChatLabels = {
  panel: 'Chat',
  thread: 'Conversation',
  user: 'You',
  assistant: 'Assistant',
  system: 'System',
  emptyTitle: 'How can I help?',
  loading: 'Loading…',
  loadOlder: 'Show earlier',
  jumpToLatest: 'Jump to latest',
  copy: 'Copy',
  copied: 'Copied',
  waiting: 'Working',
  image: 'Image from the assistant',

  message: 'Message',
  placeholder: 'Ask anything',
  send: 'Send',
  stop: 'Stop',
  tooLong: 'This is too long to send. The limit is {limit} characters.',
  model: 'Model',
  mock: 'Mock',
  mockHint: 'Answers come from a script, not from a real model.',

  queued: 'Queued',
  stopped: 'Stopped',
  failed: 'This answer failed partway.',
  interrupted: 'This answer was interrupted.',
  cutoffLength: 'This answer reached the length limit.',
  cutoffContentFilter: 'A content filter ended this answer.',
  cutoffMaxSteps: 'This answer reached the limit on tool steps.',
  summarized: 'Earlier messages summarised',
  summaryHint: 'The assistant reads this in place of the messages above.',
  compacted: 'Earlier steps were shortened to make room.',
  announceStart: 'The assistant is answering.',
  announceAnswer: 'The assistant said: {text}',
  announceStop: 'The answer was stopped.',

  toolRunning: 'Running',
  toolDone: 'Done',
  toolFailed: 'Failed',
  toolInput: 'Input',
  toolResult: 'Result',
  toolError: 'Error',

  offline: 'Offline. Reconnecting…',
  retry: 'Retry',
  startOver: 'Start another chat',
  errors: { network: 'Could not reach the server. Check your connection.' },

  history: 'Chat history',
  openHistory: 'Open history',
  closeHistory: 'Close history',
  newChat: 'New chat',
  search: 'Search chats',
  untitled: 'Untitled',
  noChats: 'Your chats will appear here.',
  noMatches: 'No chats match.',
  historyFailed: 'Your chats could not be loaded.',
  reloadHistory: 'Try again',
  moreChats: 'Show more',
  today: 'Today',
  yesterday: 'Yesterday',
  lastWeek: 'Previous 7 days',
  lastMonth: 'Previous 30 days',
  older: 'Older',
  openChat: 'Open {title}',
  renameChat: 'Rename {title}',
  deleteChat: 'Delete {title}',
  chatTitle: 'Chat title',
  renameFailed: 'The chat was not renamed. {reason}',
  deleteTitle: 'Delete this chat?',
  deleteWarning: '“{title}” and all its messages will be deleted. This cannot be undone.',
  confirmDelete: 'Delete',
  cancel: 'Cancel',

  markdown: {},
}

export function withDefaultLabels(labels: Partial<ChatLabels> = {}): ChatLabels {
  const given = Object.fromEntries(Object.entries(labels).filter(([, value]) => value !== undefined))
  return { ...DEFAULT_LABELS, ...given, errors: { ...DEFAULT_LABELS.errors, ...labels.errors } }
}

export function fillLabel(label: string, values: Record<string, string>): string {
  return label.replace(/\{(\w+)\}/g, (whole, name: string) => values[name] ?? whole)
}

export function describeError({ code, message }: ChatError, labels: ChatLabels): string {
  // The status is for developers, unless the server said nothing more.
  return labels.errors[code] ?? (code === 'bad_response' ? message : message.replace(/ \(HTTP \d+\)$/, ''))
}
