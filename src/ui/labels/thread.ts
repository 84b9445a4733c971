/** The strings of the messages and what surrounds them. */
export interface ThreadLabels {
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
}

export const THREAD_LABELS: ThreadLabels = {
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
}
