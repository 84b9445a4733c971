import { type ToolSet, tool } from 'ai'
import type { TurnContext } from 'turnwire/server'
import { z } from 'zod'

/** The tools of one turn. The built-in ones read and write your collections, with the user's own permissions. */
export function chooseTools(builtIn: ToolSet, { userId, role }: TurnContext): ToolSet {
  return {
    ...builtIn,

    clock: tool({
      description: 'Tells the current date and time in a time zone.',
      inputSchema: z.object({ timeZone: z.string().describe('An IANA time zone, such as Asia/Tokyo') }),
      execute: ({ timeZone }) => ({ timeZone, time: new Date().toLocaleString('en', { timeZone }) }),
    }),

    // Take the user from the turn, as here, and never from a tool's input: the model writes that.
    account: tool({
      description: 'Tells who is signed in.',
      inputSchema: z.object({}),
      execute: () => ({ userId, role }),
    }),
  }
}
