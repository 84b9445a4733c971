import type { LanguageModel, ModelMessage, ToolSet } from 'ai'
import type { ChatTurn } from '../../compaction/chat-turn.js'
import { estimateMessages, estimateOverhead } from '../../compaction/estimate-tokens.js'
import { turnsToCoreMessages } from '../../compaction/turns-to-core-messages.js'
import { buildTools } from '../../tools/index.js'
import { guardTools } from '../approvals/guard-tools.js'
import { runApproved } from '../approvals/run-approved.js'
import { hasEarlierFiles, inlineFiles, messagesWithFiles } from '../files/index.js'
import { modelFor, windowOf } from '../models.js'
import type { TurnContext } from '../options.js'
import { compactHistory } from './compact-history.js'
import { type History, loadHistory } from './load-history.js'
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
  /** `overhead` without the summary and the chat's system messages. */
  fixedOverhead: number
  window: number | undefined
  /** Whether images or PDFs of earlier questions are among the messages. */
  hasEarlierFiles: boolean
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
  const model = await modelFor(settings, job.modelId, job.caller)
  const tools = guardTools(settings, await settings.tools(buildTools(executor), context), context)
  const system = typeof settings.system === 'function' ? await settings.system(context) : settings.system
  const overhead = await estimateOverhead(system, tools)

  run.replay.provider = providerOf(model)
  const stored = await loadHistory(settings.store, { ...job, userId }, run.replay.provider)
  // Until the commit, a new question exists only here.
  const { userMessageId: id, content, parts } = job
  const question: ChatTurn = { id, role: 'user', content, ...(parts && { parts }) }
  const history = { ...stored, turns: await inlineFiles(settings.store, userId, [...stored.turns, question]) }
  const begun = job.paused ? await resumeAnswer(run, tools, history) : []
  const turns = await compactHistory(run, history, model, overhead + estimateMessages(begun))
  const earlier = !run.withoutEarlierFiles && hasEarlierFiles(turns)
  const messages = [...(await messagesWithFiles(settings, userId, turns, { earlier })), ...begun]
  // Providers take system text only at the start.
  const notes = messages.filter((message) => message.role === 'system')
  return {
    model,
    tools,
    system: [system, ...notes.map((note) => note.content)].filter(Boolean).join('\n\n') || undefined,
    messages: messages.filter((message) => message.role !== 'system'),
    overhead: overhead + estimateMessages(notes),
    fixedOverhead: overhead,
    hasEarlierFiles: earlier,
    window: windowOf(settings, model),
  }
}

/** Runs what was approved, once, and gives the answer so far as the model is to read it. */
async function resumeAnswer(run: TurnRun, tools: ToolSet, { turns }: History): Promise<ModelMessage[]> {
  const { answer, replay, signal } = run
  if (!run.call) {
    await runApproved(run, tools, turnsToCoreMessages(turns))
    signal.throwIfAborted()
    answer.send({ type: 'finish-step' })
    run.partsRepeated = answer.parts.length
  }
  return turnsToCoreMessages([{ role: 'assistant', content: '', parts: replay.earlier(answer.parts) }])
}
