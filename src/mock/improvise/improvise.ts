import { isToolFailure } from '../../schema/parts.js'
import type { MockCall, MockEvent } from '../model/script.js'
import { answerPictureRequest } from '../picture/picture-request.js'
import { asPlainText, callTool } from './call-tool.js'
import { describeAttachments } from './describe-attachments.js'
import { manageTasks } from './manage-tasks.js'
import { DIAGRAM_WORDS, RICH_ANSWERS } from './rich-answers.js'
import { ABILITIES, GREETINGS, LONG_ANSWER, MARKDOWN_TOUR, SUGGESTIONS } from './sample-answers.js'
import { taskRequestIn } from './task-request.js'

/** The unscripted mock's answer, chosen by words in the question. `take` is how often it had that one before. */
export function improvise(call: MockCall, take: number): MockEvent[] {
  const attachments = describeAttachments(call)
  if (attachments) return [attachments]
  const request = taskRequestIn(call.text)
  if (request) return manageTasks(call, request)
  // "Draw a diagram" asks for no landscape.
  const picture = DIAGRAM_WORDS.test(call.text) ? undefined : answerPictureRequest(call)
  if (picture) return picture
  const pace: MockEvent[] = /\bslow(ly)?\b/i.test(call.text) ? [{ pace: { delayMs: 60 } }] : []
  return [...pace, ...answerTo(call, take)]
}

function answerTo(call: MockCall, take: number): MockEvent[] {
  const { text, tools } = call
  if (/\b(fail|error)\b/i.test(text)) {
    const error = { error: 'you asked the mock to fail.' }
    return /\b(half|mid)/i.test(text) ? ['This answer starts well enough, but it will not get to the', error] : [error]
  }
  if (/\bwho am i\b/i.test(text)) return tellUser(call)
  if (/\b(collections|schemas?)\b/i.test(text)) return tellCollections(call)
  const samples = RICH_ANSWERS.filter(([words]) => words.test(text)).map(([, events]) => events)
  if (samples.length > 0) return samples.flatMap((events, at) => (at > 0 ? ['\n\n', ...events] : events))
  if (/\b(time|date)\b/i.test(text) && tools.includes('clock')) return tellTime(call)
  if (/\b(markdown|code|table|debounce)\b/i.test(text)) return [MARKDOWN_TOUR]
  if (/\b(long|slow(ly)?|story|essay)\b/i.test(text)) return [LONG_ANSWER]
  if (/\b(suggest|name)\b/i.test(text)) return [SUGGESTIONS[take % SUGGESTIONS.length] as string]
  return [`${GREETINGS[take % GREETINGS.length]} ${ABILITIES}`]
}

function tellUser(call: MockCall): MockEvent[] {
  return callTool<{ userId: string; name?: string; role: string }>(call, { tool: 'user_current' }, (user) => [
    `You are signed in as ${asPlainText(user.name ?? user.userId)}, with the role ${asPlainText(user.role)}.`,
  ])
}

function tellCollections(call: MockCall): MockEvent[] {
  return callTool<{ collections: { name: string }[] }>(call, { tool: 'schema_list' }, ({ collections }) => [
    `You can use these collections:\n\n${collections.map(({ name }) => `- \`${name}\``).join('\n')}`,
  ])
}

function tellTime({ text, results }: MockCall): MockEvent[] {
  const result = results.at(-1)?.result
  if (isToolFailure(result)) return ["The clock doesn't know that place. Try a large city, such as Tokyo or New York."]
  if (result !== undefined) {
    const { time, timeZone } = result as Record<string, string>
    return [`It is **${time}** in the \`${timeZone}\` time zone.`]
  }
  const place = /\bin ([\p{L} ]+)/iu.exec(text)?.[1]?.trim().replaceAll(' ', '_')
  const zone = Intl.supportedValuesOf('timeZone').find((name) =>
    name.toLowerCase().endsWith(`/${place?.toLowerCase()}`),
  )
  return ['Let me check the clock.', { tool: 'clock', input: { timeZone: zone ?? place ?? 'UTC' } }]
}
