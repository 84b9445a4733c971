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
}
