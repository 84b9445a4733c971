import { isToolFailure } from '../../schema/parts.js'
import { asPlainText } from '../improvise/call-tool.js'
import type { MockCall, MockEvent } from '../model/script.js'

export const PICTURE_TOOL = 'draw_picture'

const REQUEST =
  /^\s*(?:(?:please|now|can you|could you),? )*(?:(?:draw|paint|sketch)\b(?: me\b)?(?: an? (?:picture|image) of)?|(?:make|create|generate|show)(?: me)? an? (?:picture|image|drawing)\b(?: of)?)/i

/** The unscripted mock's answer to "draw a lighthouse", and undefined for a question that asks for no picture. */
export function answerPictureRequest({ text, tools, results }: MockCall): MockEvent[] | undefined {
  const [request] = REQUEST.exec(text) ?? []
  if (request === undefined) return undefined
  const prompt = text
    .slice(request.length, 1000)
    .replace(/[\s.!?]+$/, '')
    .trim()
  if (!tools.includes(PICTURE_TOOL)) return [`I can't do that here: I wasn't given the \`${PICTURE_TOOL}\` tool.`]
  if (prompt === '') return ['What shall I draw? Try **Draw a lighthouse at night**.']
  if (results.length === 0) return [{ tool: PICTURE_TOOL, input: { prompt } }]
  const result = results[0]?.result
  if (isToolFailure(result)) return [`That didn't work. ${asPlainText(String(result.error))}`]
  return [
    `Here is my picture of “${asPlainText(prompt)}”. I know a few things, places, colours and times of day: try a red cabin in the snowy mountains, or a blue boat at sunset.`,
  ]
}
