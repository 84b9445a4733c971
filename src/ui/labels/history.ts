/** The strings of the history rail. */
export interface HistoryLabels {
  history: string
  openHistory: string
  closeHistory: string
  newChat: string
  search: string
  untitled: string
  noChats: string
  noMatches: string
  /** Spoken when a search has results. Takes `{count}`, the number that is listed. */
  matchCount: string
  matchingChats: string
  matchingMessages: string
  searchFailed: string
  historyFailed: string
  reloadHistory: string
  moreChats: string
  pinned: string
  today: string
  yesterday: string
  lastWeek: string
  lastMonth: string
  older: string
  /** Takes `{title}`. */
  openChat: string
  /** Names a row's menu. Takes `{title}`. */
  chatOptions: string
  pinChat: string
  unpinChat: string
  renameChat: string
  exportMarkdown: string
  exportJson: string
  deleteChat: string
  /** Names the field in which a chat is renamed. */
  chatTitle: string
  /** Takes `{reason}`. */
  renameFailed: string
  /** Takes `{reason}`. */
  pinFailed: string
  /** Takes `{reason}`. */
  exportFailed: string
  deleteTitle: string
  /** Takes `{title}`. */
  deleteWarning: string
  confirmDelete: string
  cancel: string
}

export const HISTORY_LABELS: HistoryLabels = {
  history: 'Chat history',
  openHistory: 'Open history',
  closeHistory: 'Close history',
  newChat: 'New chat',
  search: 'Search chats',
  untitled: 'Untitled',
  noChats: 'Your chats will appear here.',
  noMatches: 'No chats match.',
  matchCount: 'Results: {count}',
  matchingChats: 'Chats',
  matchingMessages: 'Messages',
  searchFailed: 'The search failed.',
  historyFailed: 'Your chats could not be loaded.',
  reloadHistory: 'Try again',
  moreChats: 'Show more',
  pinned: 'Pinned',
  today: 'Today',
  yesterday: 'Yesterday',
  lastWeek: 'Previous 7 days',
  lastMonth: 'Previous 30 days',
  older: 'Older',
  openChat: 'Open {title}',
  chatOptions: 'Options for {title}',
  pinChat: 'Pin',
  unpinChat: 'Unpin',
  renameChat: 'Rename',
  exportMarkdown: 'Export as Markdown',
  exportJson: 'Export as JSON',
  deleteChat: 'Delete',
  chatTitle: 'Chat title',
  renameFailed: 'The chat was not renamed. {reason}',
  pinFailed: 'The pin was not changed. {reason}',
  exportFailed: 'The chat was not exported. {reason}',
  deleteTitle: 'Delete this chat?',
  deleteWarning: '“{title}” and all its messages will be deleted. This cannot be undone.',
  confirmDelete: 'Delete',
  cancel: 'Cancel',
}
