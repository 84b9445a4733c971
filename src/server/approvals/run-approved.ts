import { asSchema, type ModelMessage, type Tool, type ToolSet } from 'ai'
import { type ToolOutput, unwrapToolOutput, writableOutput } from '../../compaction/tool-output.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import { isApproval, type ToolInvocationPart } from '../../schema/parts.js'
import { forClient } from '../turn/for-client.js'
import type { GivenResult } from '../turn/replay.js'
import { idsOf, type TurnRun } from '../turn/turn-job.js'
import { callOf, isOpenCall } from './approval-parts.js'

const NO_OUTPUT = 'The tool ran, but its result cannot be shown.'

/** Runs the approved calls of the answer that a turn continues, with the arguments that were stored and shown. */
export async function runApproved(run: TurnRun, tools: ToolSet, messages: ModelMessage[]): Promise<void> {
  const { parts } = run.answer
  const approved = parts.filter(isApproval).filter(({ data }) => data.state === 'approved')
  const calls = parts.filter(isOpenCall).filter((call) => approved.some((each) => callOf(parts, each) === call))

  await Promise.all(calls.map((call) => runCall(run, call, tools, messages)))
}

async function runCall(
  { settings, job, answer, replay, signal }: TurnRun,
  { toolCallId, toolInvocation: { toolName, args } }: ToolInvocationPart,
  tools: ToolSet,
  messages: ModelMessage[],
): Promise<void> {
  const tool = Object.hasOwn(tools, toolName) ? tools[toolName] : undefined
  let hasRun = false
  try {
    if (!tool?.execute) throw new Error(`The tool "${toolName}" is not offered any more, so it was not run.`)
    const input = await inputOf(tool, args)
    signal.throwIfAborted()
    // `ai` 7 requires `context`, which turnwire gives no tool.
    const options = { toolCallId, messages, abortSignal: signal, context: undefined }
    const output = await lastOf((tool as Tool).execute?.(input, options))
    signal.throwIfAborted()
    answer.send(forClient({ type: 'tool-output-available', toolCallId, output: output ?? null }))
    hasRun = true
    if (tool.toModelOutput) {
      // The output itself is no fallback: it may hold what the model is not to read.
      replay.resultGiven(toolCallId, { result: NO_OUTPUT, outputType: 'text' })
      replay.resultGiven(toolCallId, resultOf(writableOutput(await tool.toModelOutput({ toolCallId, input, output }))))
    }
  } catch (error) {
    if (signal.aborted) return
    const cause = safeMessageOf(error)
    if (hasRun) settings.logger.error('turnwire: toModelOutput failed', { ...idsOf(job), toolName, cause })
    else answer.send({ type: 'tool-output-error', toolCallId, errorText: cause })
  }
  // The call is never made again, so a crash must not take its result.
  await answer.store()
}

/** Stored arguments are JSON. The schema gives back what it had made of them, such as dates, if that changes no value. */
async function inputOf({ inputSchema }: Tool, args: unknown): Promise<unknown> {
  const checked = await asSchema(inputSchema).validate?.(structuredClone(args))
  const isSame = checked?.success && JSON.stringify(checked.value) === JSON.stringify(args)
  return isSame ? checked.value : structuredClone(args)
}

/** A tool may yield its progress before its result. */
async function lastOf(given: unknown): Promise<unknown> {
  if (typeof given !== 'object' || given === null || !(Symbol.asyncIterator in given)) return given
  let last: unknown
  for await (const value of given as AsyncIterable<unknown>) last = value
  return last
}

function resultOf(output: ToolOutput): GivenResult {
  return { result: unwrapToolOutput(output) ?? null, outputType: output.type }
}
