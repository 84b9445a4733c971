import { asSchema, type ModelMessage, type Tool, type ToolSet } from 'ai'
import { type ToolOutput, unwrapToolOutput, writableOutput } from '../../compaction/tool-output.js'
import { safeMessageOf } from '../../models/llm/redact.js'
import { isApproval, type ToolInvocationPart } from '../../schema/parts.js'
import { forClient } from '../turn/for-client.js'
import type { GivenResult } from '../turn/replay.js'
import type { TurnRun } from '../turn/turn-job.js'
import { callOf, isOpenCall } from './approval-parts.js'

/** Runs the approved calls of the answer that a turn continues, with the arguments that were stored and shown. */
export async function runApproved(run: TurnRun, tools: ToolSet, messages: ModelMessage[]): Promise<void> {
  const { answer, replay, signal } = run
  const { parts } = answer
  const approved = parts.filter(isApproval).filter(({ data }) => data.state === 'approved')
  const calls = parts.filter(isOpenCall).filter((call) => approved.some((each) => callOf(parts, each) === call))

  async function runCall({ toolCallId, toolInvocation: { toolName, args } }: ToolInvocationPart): Promise<void> {
    const tool = Object.hasOwn(tools, toolName) ? tools[toolName] : undefined
    try {
      if (!tool?.execute) throw new Error(`The tool "${toolName}" is not offered any more, so it was not run.`)
      const input = await inputOf(tool, args)
      signal.throwIfAborted()
      const output = await lastOf(tool.execute(input, { toolCallId, messages, abortSignal: signal }))
      const forModel = await tool.toModelOutput?.({ toolCallId, input, output })
      if (signal.aborted) return
      answer.send(forClient({ type: 'tool-output-available', toolCallId, output: output ?? null }))
      if (forModel) replay.resultGiven(toolCallId, resultOf(writableOutput(forModel)))
    } catch (error) {
      if (!signal.aborted) answer.send({ type: 'tool-output-error', toolCallId, errorText: safeMessageOf(error) })
    }
  }

  await Promise.all(calls.map(runCall))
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
