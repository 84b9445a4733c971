export { AIService } from './ai-service.js'
export type { Balance, Reservation } from './billing/balance.js'
export type { ChargeDraft, ChargeLine } from './billing/charge.js'
export { Ledger, type LedgerEntry } from './billing/ledger.js'
export { type AIUsage, normalizeAIUsage } from './billing/normalize-usage.js'
export { type AIClient, type AIClientOptions, createAIClient, type ModelListing } from './create-ai-client.js'
export type {
  ImageCreateContext,
  ImageCreateInput,
  ImageFetchContext,
  ImageJob,
  ImageJobCreated,
  JobMessage,
  JobQueue,
} from './jobs/image-job.js'
export type { AIServiceOptions, GatewayLimits } from './options.js'
export { buildToolSet } from './provider/build-tool-set.js'
export type { Charged, ProviderContext } from './provider/context.js'
export { buildAssistantMessage, buildImageMessage } from './provider/messages.js'
export type { AIModel, FallbackRule, Media, ModelSpec } from './provider/model.js'
export { normalizeOpenAICompatibleBody, readOpenAICompatibleSseUsage } from './provider/openai-compatible.js'
export { type OpenAICompatibleClient, Provider, type ProviderOptions } from './provider/provider.js'
export type { TextInput } from './provider/text-input.js'
export { readRequiredEnv, resolveUpstreamModel, trimTrailingSlash } from './provider/upstream.js'
export { AnthropicProvider, CerebrasProvider, OpenAIProvider, readyModels } from './ready/ready-models.js'
export type { ReadyOptions } from './ready/ready-provider.js'
