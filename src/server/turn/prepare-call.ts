import type { LanguageModel, ModelMessage, ToolSet } from 'ai'
import { estimateMessages, estimateOverhead } from '../../compaction/estimate-tokens.js'
import { turnsToCoreMessages } from '../../compaction/turns-to-core-messages.js'
import { buildTools } from '../../tools/index.js'
import type { ModelSource, TurnContext } from '../options.js'
import { compactHistory } from './compact-history.js'
import { loadHistory } from './load-history.js'
import { providerOf } from './replay.js'
import type { TurnRun } from './turn-job.js'

/** All that the model is given. */
export interface ModelCall {
  model: LanguageModel
  tools: ToolSet
  system: string | undefined
  messages: ModelMessage[]
  /** The estimated tokens of `system` and `tools`. */
  overhead: number
}

/** Asks the app for the turn's model, tools and system prompt, and loads and compacts the history. */
export async function prepareCall(run: TurnRun): Promise<ModelCall> {
  const { settings, job } = run
  const { userId, role, authToken } = job.caller
  const executor = settings.toolbox.executorFor({ userId, role })
  const showFile: TurnContext['showFile'] = ({ url, mediaType }) => {
    if (!run.signal.aborted) run.answer.send({ type: 'file', url, mediaType })
  }
  const context = { userId, role, chatId: job.chatId, authToken, executor, showFile }
  const source = settings.models[job.modelId] as ModelSource
  const model = typeof source === 'function' ? await source({ userId, authToken }) : source
  const tools = await settings.tools(buildTools(executor), context)
  const system = typeof settings.system === 'function' ? await settings.system(context) : settings.system
  const overhead = await estimateOverhead(system, tools)

  run.replay.provider = providerOf(model)
  const history = await loadHistory(settings.store, job, run.replay.provider)
  const messages = turnsToCoreMessages(await compactHistory(run, history, model, overhead))
  // Providers take system text only at the start.
  const notes = messages.filter((message) => message.role === 'system')
  return {
    model,
    tools,
    system: [system, ...notes.map((note) => note.content)].filter(Boolean).join('\n\n') || undefined,
    messages: messages.filter((message) => message.role !== 'system'),
    overhead: overhead + estimateMessages(notes),
  }
}
