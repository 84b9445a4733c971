'use client'

// Values are named one by one: with webpack, Next.js refuses `export *` in a client module.
export { Markdown, type MarkdownLabels, type MarkdownProps } from './markdown/index.js'
export type * from './react/index.js'
export {
  RecordScope,
  useChat,
  useChats,
  useDraft,
  useFileUrl,
  useModels,
  useMutations,
  useQuery,
  useUploads,
} from './react/index.js'
export type * from './ui/index.js'
export {
  AssistantPage,
  ChatHistory,
  ChatLauncher,
  ChatPanel,
  ChatRoot,
  Composer,
  EmptyState,
  ErrorNotice,
  Message,
  MessageAttachments,
  ModelPicker,
  SummaryMarker,
  Thread,
  ToolCall,
  UsageMeter,
  WaitingIndicator,
} from './ui/index.js'
export type * from './wire/index.js'
export {
  ChatError,
  decodeAiStreamChunk,
  decodeAiStreamExtra,
  forgetAuthToken,
  getAuthToken,
  parseSseLine,
  readAiStream,
  reduceOverlays,
  streamTurn,
} from './wire/index.js'
