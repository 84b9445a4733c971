import { refusal } from '../../schema/errors.js'
import type { ProviderContext } from '../provider/context.js'
import { type Fields, fieldsOf, listOf, partsOf, textOf } from '../provider/fields.js'

/** Options that cost more than their tokens or reach stored data, each with the values that do neither. */
const SDK_OPTIONS: Record<string, unknown[]> = {
  serviceTier: ['auto', 'default', 'flex'],
  speed: ['standard'],
  inferenceGeo: ['global'],
  fallbacks: [],
  mcpServers: [],
  container: [],
  conversation: [],
  previousResponseId: [],
}
const COMPLETION_FIELDS: Record<string, unknown[]> = {
  service_tier: ['auto', 'default', 'flex'],
  web_search_options: [],
}

/** The vendors' own tools that cost only tokens. One that is new is refused until it is known. */
const PLAIN_TOOL =
  /^(anthropic\.(bash|computer|text_editor|memory|tool_search)_|openai\.(local_shell|apply_patch|custom|tool_search)$)/

/** Throws a 400 if a call asks for what a price by the token does not cover, or names data stored under the key. */
export function refuseExtras({ action, input }: ProviderContext): void {
  const [extra] = [...(action === 'openai' ? setIn(input, COMPLETION_FIELDS) : sdkExtrasOf(input)), ...fileIdsOf(input)]
  if (extra === undefined) return
  throw refusal(
    'invalid_request',
    `"${extra.slice(0, 100)}" is not billed, or reaches data stored with the provider. It needs the gateway's "allowExtras".`,
  )
}

function sdkExtrasOf({ providerOptions, tools }: Fields): string[] {
  const options = Object.values(fieldsOf(providerOptions)).flatMap((given) => setIn(fieldsOf(given), SDK_OPTIONS))
  const toolIds = listOf(tools).flatMap(({ type, id }) => (type === 'provider' ? [String(id)] : []))
  return [...options, ...toolIds.filter((id) => !PLAIN_TOOL.test(id))]
}

function setIn(given: Fields, harmless: Record<string, unknown[]>): string[] {
  return Object.keys(harmless).filter((name) => given[name] != null && !harmless[name]?.includes(given[name]))
}

/** OpenAI's adapter takes data that starts with `file-` for the id of an uploaded file. `ai` 7 adds references. */
function fileIdsOf({ prompt, messages }: Fields): string[] {
  const parts = [...listOf(prompt), ...listOf(messages)].flatMap(partsOf)
  return [...parts, ...parts.flatMap(({ output }) => listOf(fieldsOf(output).value))].flatMap((part) => {
    if (part.type === 'file-id' || part.type === 'image-file-id') return [part.type]
    if (part.providerReference != null || fieldsOf(part.data).reference != null) return ['providerReference']
    const data = part.type === 'file' ? textOf(fieldsOf(part.file).file_id ?? part.data ?? part.url) : undefined
    const id = data?.replace(/^\s*data:[^,]*,/i, '')
    return id?.startsWith('file-') ? [id] : []
  })
}
