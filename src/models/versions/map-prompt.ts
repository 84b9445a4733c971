import type {
  LanguageModelV3CallOptions,
  LanguageModelV3FilePart,
  LanguageModelV3Message,
  LanguageModelV3ToolResultOutput,
} from '@ai-sdk/provider'

/** A piece of a tool's result for the model. */
export type OutputItem = Extract<LanguageModelV3ToolResultOutput, { type: 'content' }>['value'][number]

type Part = Exclude<LanguageModelV3Message['content'], string>[number]

interface Changes {
  file(part: LanguageModelV3FilePart): object
  outputItem(item: OutputItem): object
}

/** The call with a change in each place where its prompt can hold a file. */
export function mapPrompt(call: LanguageModelV3CallOptions, { file, outputItem }: Changes): LanguageModelV3CallOptions {
  function change(part: Part): object {
    if (part.type === 'file') return file(part)
    if (part.type !== 'tool-result' || part.output.type !== 'content') return part
    return { ...part, output: { ...part.output, value: part.output.value.map(outputItem) } }
  }
  const prompt = call.prompt.map((message) =>
    message.role === 'system' ? message : { ...message, content: message.content.map(change) },
  )
  return { ...call, prompt: prompt as LanguageModelV3Message[] }
}
