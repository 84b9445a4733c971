export type {
  ApprovalDecision,
  Attachment,
  ChatMessage,
  ChatRow,
  DataRecord,
  Draft,
  ModelInfo,
  ModelsState,
  Mutations,
  QueryOptions,
  SearchHit,
  Upload,
  Uploads,
} from '../client/index.js'
export { RecordScope, type RecordScopeProps } from './record-scope.js'
export { type UseChatOptions, type UseChatResult, useChat } from './use-chat.js'
export { type UseChatsResult, useChats } from './use-chats.js'
export { useDraft } from './use-draft.js'
export { useFileUrl } from './use-file-url.js'
export { useModels } from './use-models.js'
export { useMutations } from './use-mutations.js'
export { type UseQueryResult, useQuery } from './use-query.js'
export { useUploads } from './use-uploads.js'
