import { type Tool, tool } from 'ai'
import { z } from 'zod'

/** The mock server's example of an app's own tool. It throws for a time zone that does not exist. */
export const clockTool: Tool = tool({
  description: 'Tells the current date and time in a time zone.',
  inputSchema: z.object({ timeZone: z.string().describe('An IANA time zone, such as Asia/Tokyo') }),
  execute: ({ timeZone }) => ({
    timeZone,
    time: new Date().toLocaleString('en-GB', { timeZone, dateStyle: 'full', timeStyle: 'short' }),
  }),
})
