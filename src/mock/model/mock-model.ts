import type {
  LanguageModelV3,
  LanguageModelV3CallOptions,
  LanguageModelV3Content,
  LanguageModelV3GenerateResult,
  LanguageModelV3StreamPart,
} from '@ai-sdk/provider'
import { SUMMARY_INSTRUCTIONS } from '../../compaction/model-summarizer.js'
import { improvise } from '../improvise/improvise.js'
import { listQuestions } from '../improvise/list-questions.js'
import { inputTokensOf, playReply } from './play-reply.js'
import { describeCall, type MockCall, type MockReply, type MockScript } from './script.js'

/** Per million tokens: US dollars on the meter, and credits at the gateway. */
export const MOCK_PRICE = { input: 1, output: 5 }
/** The context window of a model without a script. */
const WINDOW = 200_000
const REMEMBERED = { questions: 1000, characters: 200 }

/**
 * An AI SDK language model that needs no provider. It follows `script` (text alone is its answer to everything), and
 * without one answers from the prompt.
 */
export function mockModel(script: MockScript | string = {}): LanguageModelV3 {
  const given: MockScript = typeof script === 'string' ? { replies: [script] } : script
  const { replies, pace } = given
  const { contextWindow = replies ? undefined : WINDOW, price = replies ? undefined : MOCK_PRICE } = given
  if (Array.isArray(replies) && replies.length === 0) throw new TypeError('mockModel: "replies" is empty.')
  let calls = 0
  const answer = replies ?? unscripted()

  async function play(options: LanguageModelV3CallOptions): Promise<AsyncGenerator<LanguageModelV3StreamPart>> {
    const tokens = contextWindow ? inputTokensOf(options) : 0
    if (contextWindow && tokens > contextWindow)
      throw new Error(`prompt is too long: ${tokens} tokens > ${contextWindow} maximum`)
    const reply = Array.isArray(answer)
      ? (answer[Math.min(calls++, answer.length - 1)] as MockReply)
      : await answer(describeCall(options))
    return playReply(reply, { delayMs: replies ? 0 : 12, ...pace }, options)
  }

  return {
    specificationVersion: 'v3',
    provider: 'mock',
    modelId: 'mock',
    supportedUrls: {},
    ...(contextWindow && { limits: { context: contextWindow } }),
    ...(price && { price }),
    async doStream(options) {
      const parts = await play(options)
      const stream = new ReadableStream<LanguageModelV3StreamPart>({
        async pull(controller) {
          const { done, value } = await parts.next()
          if (done) controller.close()
          else controller.enqueue(value)
        },
      })
      return { stream }
    },
    doGenerate: async (options) => collect(await play(options)),
  }
}

/** It counts how often it has had each question, so that a regenerated answer can differ. */
function unscripted(): (call: MockCall) => MockReply {
  const takes = new Map<string, number>()
  return (call) => {
    if (call.options.prompt[0]?.content === SUMMARY_INSTRUCTIONS) return listQuestions(call.text)
    const question = call.text.slice(0, REMEMBERED.characters)
    const take = takes.get(question) ?? 0
    if (takes.size >= REMEMBERED.questions) takes.clear()
    takes.set(question, take + 1)
    return improvise(call, take)
  }
}

async function collect(parts: AsyncIterable<LanguageModelV3StreamPart>): Promise<LanguageModelV3GenerateResult> {
  const content: LanguageModelV3Content[] = []
  for await (const part of parts) {
    const last = content.at(-1)
    if (part.type === 'text-start') content.push({ type: 'text', text: '' })
    else if (part.type === 'reasoning-start') content.push({ type: 'reasoning', text: '' })
    else if ('delta' in part && last && 'text' in last) last.text += part.delta
    else if (part.type === 'tool-call' || part.type === 'source' || part.type === 'file') content.push(part)
    else if (part.type === 'error') throw part.error
    else if (part.type === 'finish')
      return { content, finishReason: part.finishReason, usage: part.usage, warnings: [] }
  }
  throw new Error('The answer broke off before the end.')
}
