export { applySlidingWindow } from '../compaction/apply-sliding-window.js'
export { buildUiParts } from '../compaction/build-ui-parts.js'
export { capToolResultSize } from '../compaction/cap-tool-result-size.js'
export { type ChatTurn, totalChars } from '../compaction/chat-turn.js'
export { type ChatContextConfig, DEFAULT_CONTEXT_CONFIG } from '../compaction/context-config.js'
export { prepareMessagesWithCompaction } from '../compaction/prepare-messages-with-compaction.js'
export type { CompactionPolicy } from '../compaction/steps/policy.js'
export type { Summarizer } from '../compaction/summarize.js'
export { unwrapToolOutput } from '../compaction/tool-output.js'
export { truncateOldToolResults } from '../compaction/truncate-old-tool-results.js'
export { turnsToCoreMessages } from '../compaction/turns-to-core-messages.js'
export type { Logger } from '../http/logger.js'
export {
  AI_CHATS_SCHEMA,
  AI_MESSAGES_SCHEMA,
  aiChatSchemas,
  type ChatMessageRow,
  type ChatRow,
} from '../schema/chat.js'
export type { CollectionSchema } from '../schema/collections.js'
export { ChatError } from '../schema/errors.js'
export type { Attachment } from '../schema/files.js'
export { ALLOWED_MODELS, DEFAULT_MODEL } from '../schema/models.js'
export type { MessagePart } from '../schema/parts.js'
export { memoryStore } from '../store/memory.js'
export type { Store } from '../store/store.js'
export {
  ALLOWED_TOOL_NAMES,
  BUILT_IN_TOOLS,
  buildReadOnlyTools,
  buildSystemPrompt,
  buildTools,
  type ToolExecutor,
  type ToolSchema,
} from '../tools/index.js'
export { type ChatServer, createChatServer } from './create-chat-server.js'
export type { FeedbackEvent } from './feedback/feedback.js'
export { createDeepSpaceAI } from './gateway-client/create-deep-space-ai.js'
export type { GatewayEnv } from './gateway-client/gateway-link.js'
export { makeDefaultSummarizer } from './gateway-client/make-default-summarizer.js'
export { appendMessage, createChat, deleteChatCascade, getChat, loadMessages, updateChat } from './history.js'
export type { ChatServerOptions, TurnContext } from './options.js'
