import { convertToModelMessages, generateText, type ModelMessage, streamText, type UIMessage } from 'ai'
import { eventOf, eventStream } from '../../http/event-stream.js'
import { guardModel } from '../../models/llm/guard-model.js'
import { isAi7Chunk } from '../../models/versions/is-ai-7-chunk.js'
import { messageOf, refusal } from '../../schema/errors.js'
import { estimateUsage } from '../billing/estimate-usage.js'
import { buildToolSet } from '../provider/build-tool-set.js'
import type { ProviderContext } from '../provider/context.js'
import { buildAssistantMessage, metadataOf } from '../provider/messages.js'
import { Provider } from '../provider/provider.js'
import type { TextInput } from '../provider/text-input.js'
import { languageModelOf } from '../provider/upstream.js'
import { upstreamFailure } from '../provider/upstream-failure.js'
import type { Call } from './call.js'
import { hasTokens, MessageTally } from './tally.js'

type SdkCall = Pick<
  Parameters<typeof generateText>[0],
  'model' | 'tools' | 'abortSignal' | 'maxRetries' | 'allowSystemInMessages' | 'experimental_download'
> & { messages: ModelMessage[] }

/** `text` for a provider that has only a client or a language model. */
export async function defaultText(ctx: ProviderContext<TextInput>): Promise<{ output: UIMessage; estimated: boolean }> {
  const { text, reasoningText = '', toolCalls, usage, finishReason } = await generateText(await sdkCallOf(ctx))
  const estimated = !hasTokens(usage)
  const written = text + reasoningText + toolCalls.map(({ input }) => JSON.stringify(input)).join('')
  const details = { toolCalls, finishReason, usage: estimated ? estimateUsage(ctx.input, written) : usage }
  return { output: buildAssistantMessage(text, ctx, details), estimated }
}

/** `stream` for such a provider. A failure before the first output is thrown, so that it gets a status. */
export async function defaultStream(call: Call<TextInput>): Promise<Response> {
  const { ctx } = call
  let failure: unknown
  function onError({ error }: { error: unknown }): void {
    failure = error
  }
  const chunks = streamText({ ...(await sdkCallOf(ctx)), onError })
    .toUIMessageStream({
      generateMessageId: () => crypto.randomUUID(),
      messageMetadata({ part }) {
        if (part.type !== 'finish') return undefined
        const { totalUsage, finishReason } = part
        return metadataOf(ctx, { finishReason, usage: hasTokens(totalUsage) ? totalUsage : undefined })
      },
      onError: (error) => upstreamFailure(ctx, error).message,
    })
    .getReader()

  // The SDK sends `start` before it has asked the model.
  const opening = [await chunks.read(), await chunks.read()]
  ctx.signal.throwIfAborted()
  if (opening.some(({ value }) => value?.type === 'error')) throw failure
  const tally = new MessageTally(ctx)
  let ended = false
  async function next(): Promise<string | null> {
    if (ended) return null
    const { value } = opening.shift() ?? (await chunks.read())
    ended = value === undefined
    if (!value) return 'data: [DONE]\n\n'
    if (isAi7Chunk(value)) return next()
    tally.take(value)
    if (value.type === 'error') call.logFailure(failure)
    // Clients stop reading at `finish`, and may call again at once. The billing logs a charge that fails.
    if (value.type === 'finish' && !tally.failed) await call.settle(tally.report()).catch(() => {})
    return eventOf(value)
  }
  const source = { next, close: () => void chunks.cancel().catch(() => {}) }
  return eventStream(call.request, source, { 'x-vercel-ai-ui-message-stream': 'v1' })
}

async function sdkCallOf(ctx: ProviderContext<TextInput>): Promise<SdkCall> {
  return {
    messages: await modelMessagesOf(ctx),
    tools: buildToolSet(ctx.input.tools),
    // Retrying is the caller's choice: its client does so too, and the attempts would multiply.
    model: guardModel(await languageModelOf(ctx), { maxRetries: 0 }),
    maxRetries: 0,
    abortSignal: ctx.signal,
    allowSystemInMessages: true,
    // A file's URL goes to the provider as it is. The SDK would fetch it from inside the gateway's network.
    experimental_download: async (files) => files.map(() => null),
  }
}

async function modelMessagesOf({ input, variant: { provider } }: ProviderContext<TextInput>): Promise<ModelMessage[]> {
  const flattens = provider.extractPrompt !== Provider.prototype.extractPrompt
  const { messages = [], prompt } = flattens ? { prompt: provider.extractPrompt(input) } : input
  let converted: ModelMessage[]
  try {
    converted = await convertToModelMessages(messages.map(withFileUrls), { ignoreIncompleteToolCalls: true })
  } catch (error) {
    throw refusal('invalid_request', `"messages": ${messageOf(error)}`)
  }
  if (prompt) converted.push({ role: 'user', content: prompt })
  if (converted.length === 0) throw refusal('invalid_request', 'The body needs a "prompt" or "messages".')
  return converted
}

/** `ai` 6 takes a file's `url` that is no URL for its data, and `ai` 7 refuses it. */
function withFileUrls<Message extends Pick<UIMessage, 'parts'>>(message: Message): Message {
  const parts = message.parts.map((part) =>
    part.type === 'file' && !URL.canParse(part.url)
      ? { ...part, url: `data:${part.mediaType};base64,${part.url}` }
      : part,
  )
  return { ...message, parts }
}
