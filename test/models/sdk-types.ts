// Never run: `npm run test:ai7` compiles it against our declarations, with `ai` 7 and the newest providers.
import { createAnthropic } from '@ai-sdk/anthropic'
import { createOpenAI } from '@ai-sdk/openai'
import { createOpenAICompatible } from '@ai-sdk/openai-compatible'
import { generateText, streamText, tool, wrapLanguageModel } from 'ai'
import type { Provider } from 'turnwire/gateway'
import { mockModel } from 'turnwire/mock'
import { Anthropic, LLM, type Protocol, stepCountIs } from 'turnwire/models'
import { createChatServer, createDeepSpaceAI } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { z } from 'zod'

const theirs = createAnthropic()('claude-sonnet-4-6')
const ours = Anthropic.configure({}).model('claude-sonnet-4-6')
const wrapped = wrapLanguageModel({ model: ours, middleware: [] })
const weather = tool({ inputSchema: z.object({ city: z.string() }), needsApproval: true, execute: ({ city }) => city })

createChatServer({
  store: sqliteStore(':memory:'),
  auth: { secret: 'secret' },
  models: { theirs, ours, wrapped, mock: mockModel() },
  tools(builtIn) {
    streamText({ model: ours, prompt: 'Hi', tools: builtIn })
    return { ...builtIn, weather }
  },
})

generateText({ model: mockModel(), prompt: 'Hi' })
streamText({ model: createDeepSpaceAI({}, 'anthropic')('claude-sonnet-4-6'), prompt: 'Hi', tools: { weather } })
LLM.stream({
  request: LLM.request({ model: theirs, prompt: 'Hi', generation: { temperature: 0 } }),
  tools: { weather },
  stopWhen: stepCountIs(2),
  prepareStep: ({ messages }) => ({ messages, model: ours }),
})

export const protocol: Protocol = { id: 'own', adapter: (modelId, settings) => createAnthropic(settings)(modelId) }

export const hooks: Pick<Provider, 'createClient' | 'languageModel'>[] = [
  { createClient: (settings) => createOpenAI(settings) },
  { createClient: (settings) => createOpenAICompatible({ name: 'own', ...settings }) },
  { languageModel: () => theirs },
  { languageModel: () => ours },
]
