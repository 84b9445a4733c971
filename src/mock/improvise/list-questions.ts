import type { MockReply } from '../model/script.js'

const MOST_LINES = 8

/** The unscripted mock's summary of a transcript: the latest things that the user asked, an earlier summary's included. */
export function listQuestions(transcript: string): MockReply {
  const asked = [...transcript.matchAll(/^(?:<user>\n|- The user said: )(.{1,80})/gmu)].map(
    ([, line]) => `- The user said: ${line}`,
  )
  return [{ pace: { delayMs: 0 } }, asked.slice(-MOST_LINES).join('\n') || 'Some tools were called.']
}
