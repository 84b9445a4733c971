import 'katex/dist/katex.min.css'
import type { ChatRootProps, ToolRenderers } from 'turnwire'
import { diagrams } from 'turnwire/diagrams'
import { math } from 'turnwire/math'
import { ClockCard, type ClockTool } from './clock-card.js'

const toolRenderers: ToolRenderers<{ clock: ClockTool }> = { clock: ClockCard }

/** What every chat of the playground adds to the defaults. */
export const CHAT_PROPS = { toolRenderers, markdown: { extensions: [math, diagrams] } } satisfies ChatRootProps
