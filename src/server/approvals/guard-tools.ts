import type { Tool, ToolSet } from 'ai'
import type { TurnContext } from '../options.js'
import type { Settings } from '../settings.js'
import { isAllowed } from './allowed-tools.js'

/** The tools, set to ask where they or the `approval` option say so, unless the user always allows them. */
export function guardTools({ approval, store }: Settings, tools: ToolSet, context: TurnContext): ToolSet {
  function guard(toolName: string, tool: Tool): Tool {
    const own = tool.needsApproval
    const isListed =
      Array.isArray(approval) && approval.some((name) => [name, name.replace('.', '_')].includes(toolName))
    if (!own && !isListed && typeof approval !== 'function') return tool
    return {
      ...tool,
      async needsApproval(input, options) {
        const asks =
          isListed ||
          (typeof own === 'function' ? await own(input, options) : own) ||
          (typeof approval === 'function' && (await approval({ toolName, input }, context)))
        return Boolean(asks) && !(await isAllowed(store, { userId: context.userId, toolName }))
      },
    }
  }
  return Object.fromEntries(Object.entries(tools).map(([name, tool]) => [name, guard(name, tool)]))
}
