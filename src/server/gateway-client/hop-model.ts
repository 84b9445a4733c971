import type {
  LanguageModelV3CallOptions,
  LanguageModelV3ResponseMetadata,
  LanguageModelV3StreamPart,
} from '@ai-sdk/provider'
import type { Model } from '../../models/routes/model.js'
import { withV3Images } from '../../models/versions/with-v3-images.js'
import type { GatewayLink } from './gateway-link.js'
import { type CallEvent, hopCall } from './hop-call.js'

/** A model that says of itself what `direct` does, and has the gateway make its calls. */
export function hopModel(link: GatewayLink, direct: Model): Model {
  const { specificationVersion, provider, modelId, limits, price } = direct

  async function start<Type extends 'open' | 'result'>(
    expected: Type,
    call: LanguageModelV3CallOptions,
  ): Promise<{ first: Extract<CallEvent, { type: Type }>; rest: AsyncGenerator<CallEvent, void>; stop(): void }> {
    const stopped = new AbortController()
    const abortSignal = call.abortSignal ? AbortSignal.any([call.abortSignal, stopped.signal]) : stopped.signal
    const rest = hopCall(link, { model: modelId, stream: expected === 'open' }, { ...withV3Images(call), abortSignal })
    const { value: first } = await rest.next()
    if (first?.type !== expected) {
      await rest.return()
      throw first?.type === 'error' ? first.error : new Error(`The gateway's answer did not start with "${expected}".`)
    }
    return { first: first as Extract<CallEvent, { type: Type }>, rest, stop: () => stopped.abort() }
  }

  return {
    specificationVersion,
    provider,
    modelId,
    limits,
    price,
    get supportedUrls() {
      return direct.supportedUrls
    },
    async doGenerate(call) {
      const { first, rest } = await start('result', call)
      // The answer is paid for, so an abort that comes this late does not take it away.
      await rest.next().catch(() => {})
      const { result } = first
      return { ...result, response: result.response && withDate(result.response) }
    },
    async doStream(call) {
      const { rest, stop } = await start('open', call)
      const stream = new ReadableStream<LanguageModelV3StreamPart>({
        async pull(controller) {
          const { done, value } = await rest.next()
          if (done) return controller.close()
          controller.enqueue(
            value.type === 'response-metadata' ? withDate(value) : (value as LanguageModelV3StreamPart),
          )
        },
        cancel: stop,
      })
      return { stream }
    },
  }
}

/** JSON has made text of it. */
function withDate<Metadata extends LanguageModelV3ResponseMetadata>(metadata: Metadata): Metadata {
  return metadata.timestamp ? { ...metadata, timestamp: new Date(metadata.timestamp) } : metadata
}
