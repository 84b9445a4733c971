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

  edit: string
  /** Names the field in which a message is edited. */
  editField: string
  saveEdit: string
  cancelEdit: string
  regenerate: string
  previousVersion: string
  nextVersion: string
  /** Names the switcher, and is spoken after a switch. Takes `{index}` and `{count}`. */
  version: string
  goodAnswer: string
  badAnswer: string
  removeQueued: string

  thinking: string
  /** Takes `{seconds}`. */
  thoughtFor: string
  /** Heads reasoning whose duration is not known. */
  thought: string
  sources: string
  /** Stands for a source that has neither a title nor an address. */
  untitledSource: string
  /** Takes `{count}`. */
  moreSources: string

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
  /** Spoken when a turn pauses for approval. Takes `{tool}`. */
  announceApproval: string
  /** Spoken when a queued message was removed. */
  announceRemoved: string

  toolRunning: string
  toolDone: string
  toolFailed: string
  /** On an approved call, until the others of its answer are decided. */
  toolWaiting: string
  toolDenied: string
  toolSkipped: string
  toolInput: string
  toolResult: string
  toolError: string
  /** Heads the approval card. Takes `{tool}`. */
  approvalTitle: string
  approve: string
  deny: string
  alwaysAllow: string
  /** In the row of a tool that is always allowed. */
  alwaysAllowed: string
  askAgain: string

  /** Shown while the server cannot be reached, unless an error is. */
  offline: string
  retry: string
  /** Offered in place of a chat that does not exist. */
  startOver: string
  /** By error code; `default` stands for every other code. An error that has neither shows its own message. */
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

  edit: 'Edit',
  editField: 'Edit message',
  saveEdit: 'Save',
  cancelEdit: 'Cancel',
  regenerate: 'Regenerate',
  previousVersion: 'Previous version',
  nextVersion: 'Next version',
  version: 'Version {index} of {count}',
  goodAnswer: 'Good answer',
  badAnswer: 'Bad answer',
  removeQueued: 'Remove',

  thinking: 'Thinking',
  thoughtFor: 'Thought for {seconds} s',
  thought: 'Reasoning',
  sources: 'Sources',
  untitledSource: 'Document',
  moreSources: '{count} more',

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
  announceApproval: 'Your approval is needed to run {tool}.',
  announceRemoved: 'The message was removed.',

  toolRunning: 'Running',
  toolDone: 'Done',
  toolFailed: 'Failed',
  toolWaiting: 'Approved',
  toolDenied: 'Denied',
  toolSkipped: 'Not run',
  toolInput: 'Input',
  toolResult: 'Result',
  toolError: 'Error',
  approvalTitle: 'Run {tool}?',
  approve: 'Approve',
  deny: 'Deny',
  alwaysAllow: 'Always allow',
  alwaysAllowed: 'This tool runs without asking.',
  askAgain: 'Ask again',

  offline: 'Offline. Reconnecting…',
  retry: 'Retry',
  startOver: 'Start another chat',
  errors: { network: 'Could not reach the server. Check your connection.' },
}
