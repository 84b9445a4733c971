import type { ChatMessage } from '../../react/index.js'

/** Neighbouring messages that React and the browser can skip as one. */
export interface MessageGroup {
  key: number
  messages: ChatMessage[]
}

const GROUP_SIZE = 10
/** For what is paged in above. The browser visits each group in every frame, skipped or not, so they must be few. */
const OLDER_GROUP_SIZE = 50

/**
 * Cuts a thread into groups. A message stays in the group that it had in `earlier`, since a move would cost it its DOM
 * node, and a group whose messages are unchanged keeps its identity.
 */
export function groupMessages(messages: ChatMessage[], earlier: MessageGroup[]): MessageGroup[] {
  // While an answer streams, this is all that happens to the groups before its own. The last may yet take more.
  let settled = 0
  let start = 0
  for (const group of earlier.slice(0, -1)) {
    const end = start + group.messages.length
    if (!holds(group, messages, start) || messages[end]?.id !== earlier[settled + 1]?.messages[0]?.id) break
    settled++
    start = end
  }
  const freeKey = earlier.reduce((highest, { key }) => Math.max(highest, key), 0) + 1
  return earlier.slice(0, settled).concat(regroup(messages.slice(start), earlier.slice(settled), freeKey))
}

function regroup(messages: ChatMessage[], earlier: MessageGroup[], freeKey: number): MessageGroup[] {
  const homes = new Map(earlier.flatMap((group) => group.messages.map(({ id }) => [id, group] as const)))
  const lastIndexes = new Map(messages.map(({ id }, at) => [homes.get(id)?.key, at]))
  const groups = new Map<number, MessageGroup>()
  const olderCount = messages.findIndex(({ id }) => homes.has(id))
  let current: MessageGroup | undefined
  for (const [at, message] of messages.entries()) {
    const home = homes.get(message.id)
    const goesOn = current && at < (lastIndexes.get(current.key) ?? -1)
    // A queued question may yet be overtaken, so it starts no group.
    const mayStart = !goesOn && message.role === 'user' && message.status !== 'queued'
    const size = at < olderCount ? OLDER_GROUP_SIZE : GROUP_SIZE
    const starts = home ? !groups.has(home.key) : mayStart && (current?.messages.length ?? 0) >= size
    if (!current || starts) {
      current = { key: home?.key ?? freeKey + at, messages: [] }
      groups.set(current.key, current)
    }
    current.messages.push(message)
  }
  for (const group of earlier) {
    const now = groups.get(group.key)?.messages
    if (now?.length === group.messages.length && holds(group, now, 0)) groups.set(group.key, group)
  }
  return [...groups.values()]
}

function holds(group: MessageGroup, messages: ChatMessage[], start: number): boolean {
  return group.messages.every((message, at) => message === messages[start + at])
}
