export { ChatError } from '../schema/errors.js'
export type {
  DataPart,
  FilePart,
  MessagePart,
  ReasoningPart,
  SourcePart,
  TextPart,
  ToolInvocationPart,
} from '../schema/parts.js'
export { forgetAuthToken, type GetAuthToken, getAuthToken } from './auth-token.js'
export { type AiStreamAction, decodeAiStreamChunk } from './decode-chunk.js'
export { type AiStreamExtra, decodeAiStreamExtra } from './decode-extra.js'
export { type AiStreamChunk, parseSseLine } from './parse-sse-line.js'
export { readAiStream } from './read-ai-stream.js'
export { type Overlay, type Overlays, reduceOverlays } from './reduce-overlays.js'
export { type StreamTurnOptions, streamTurn, type TurnStream } from './stream-turn.js'
