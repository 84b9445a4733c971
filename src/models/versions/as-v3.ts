import type {
  LanguageModelV3,
  LanguageModelV3CallOptions,
  LanguageModelV3Content,
  LanguageModelV3StreamPart,
} from '@ai-sdk/provider'
import type { LanguageModel } from 'ai'
import { mapPrompt, type OutputItem } from './map-prompt.js'

/** A model of a provider package for `ai` 6, whose interface is v3, or for `ai` 7, whose interface is v4. */
export type Adapter = LanguageModelV3 | Exclude<LanguageModel, string | { specificationVersion: 'v2' }>

type FileData = { type: 'data'; data: string | Uint8Array } | { type: 'url'; url: URL }
type V4Part =
  { type: 'file' | 'reasoning-file'; mediaType: string; data: FileData } | { type: 'ping' } | { type: 'custom' }

/** The model behind the interface v3, which both versions of `ai` take. v4 differs in how it holds files. */
export function asV3(adapter: Adapter): LanguageModelV3 {
  const model = adapter as LanguageModelV3
  if (adapter.specificationVersion === 'v3') return model
  return {
    specificationVersion: 'v3',
    provider: model.provider,
    modelId: model.modelId,
    get supportedUrls() {
      return model.supportedUrls
    },
    async doGenerate(call) {
      const result = await model.doGenerate(v4CallOf(call))
      return { ...result, content: result.content.flatMap(v3PartsOf) }
    },
    async doStream(call) {
      const result = await model.doStream(v4CallOf(call))
      const toV3 = new TransformStream<LanguageModelV3StreamPart, LanguageModelV3StreamPart>({
        transform(part, controller) {
          for (const each of v3PartsOf(part)) controller.enqueue(each)
        },
      })
      return { ...result, stream: result.stream.pipeThrough(toV3) }
    },
  }
}

function v4CallOf(call: LanguageModelV3CallOptions): LanguageModelV3CallOptions {
  return mapPrompt(call, { file: (part) => ({ ...part, data: tagged(part.data) }), outputItem: v4ItemOf })
}

function tagged(data: string | Uint8Array | URL | FileData): FileData {
  if (data instanceof URL) return { type: 'url', url: data }
  // `ai` 7 leaves the tag on what v3 has no form for, such as a provider's reference.
  return typeof data === 'object' && 'type' in data ? data : { type: 'data', data }
}

function v4ItemOf(item: OutputItem): object {
  const mediaType = item.type.startsWith('image') ? 'image' : 'application'
  if ('url' in item) return { mediaType, ...item, type: 'file', data: tagged(new URL(item.url)) }
  if ('fileId' in item) return { mediaType, ...item, type: 'file', data: { type: 'reference', reference: item.fileId } }
  return 'data' in item ? { ...item, type: 'file', data: tagged(item.data) } : item
}

function v3PartsOf<Part extends LanguageModelV3Content | LanguageModelV3StreamPart>(given: Part): Part[] {
  const part = given as unknown as V4Part
  if (part.type === 'ping' || part.type === 'custom') return []
  if (part.type !== 'file' && part.type !== 'reasoning-file') return [given]
  const { data } = part
  // A file of v3 is always its bytes.
  if (data.type === 'url') return [{ type: 'source', sourceType: 'url', id: data.url.href, url: data.url.href } as Part]
  return [{ ...given, type: 'file', data: data.data }]
}
