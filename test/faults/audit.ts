import { isDeepStrictEqual } from 'node:util'
import { TURNS } from '../../src/schema/chat.js'

/** Every promise that is broken in a room, as sentences. It is empty once a healthy room has settled. */
export async function audit(store, ledger, room) {
  const { chatId } = room
  const records = await store.list('ai-messages', { where: { chatId } })
  const rows = records.map(({ recordId, data }) => ({ ...data, id: recordId }))
  const turns = ledger.turnsOf(chatId)
  const exists = (await store.get('ai-chats', chatId)) !== null
  const problems = [
    ...((await store.get(TURNS, chatId)) ? ['A lease is left.'] : []),
    ...((await store.list('ai-queue', { where: { chatId } })).length > 0 ? ['A message is left in the queue.'] : []),
    ...modelCalls(turns),
    ...shownText(room, turns, exists),
    ...(exists
      ? [...messages(room, rows), ...pairs(rows, turns), ...tabs(room, rows)]
      : await remains(store, room, rows)),
  ]
  return [...new Set(problems)].map((problem) => `${room.userId}: ${problem}`)
}

function* modelCalls(turns) {
  for (const [at, turn] of turns.entries()) {
    if (turn.calls > 1) yield `One turn called the model ${turn.calls} times for "${turn.content}"`
    // Only a send that left no row may run again.
    if (turns.slice(0, at).some((earlier) => earlier.stored && earlier.userMessageId === turn.userMessageId))
      yield `"${turn.content}" ran again after it was stored.`
  }
}

/** What tabs showed while it streamed, before any row could put it right. */
function* shownText({ shown }, turns, exists) {
  for (const { id, content, status } of shown) {
    const { script, stored, content: question } = turns.find((turn) => turn.asstId === id)
    if (!script.startsWith(content)) yield `A tab showed text that the model did not write for "${question}"`
    if (status === 'complete' && content !== script) yield `A tab took part of the answer to "${question}" for all.`
    if (exists && stored?.status !== 'interrupted' && !stored?.content.startsWith(content))
      yield `A tab showed more of the answer to "${question}" than was stored.`
  }
}

function* messages({ sent, tabs }, rows) {
  const drafts = tabs.flatMap(({ chat }) => chat.draft.getSnapshot().split('\n\n'))
  for (const content of sent) {
    const stored = rows.filter((row) => row.content === content).length
    const drafted = drafts.filter((text) => text === content).length
    if (stored + drafted !== 1) yield `"${content}" is in ${stored} rows and ${drafted} drafts.`
  }
}

function* pairs(rows, turns) {
  for (let at = 0; at < rows.length; at += 2) {
    const [question, answer] = [rows[at], rows[at + 1]]
    const turn = turns.find(({ asstId }) => asstId === answer?.id)
    if (question.role !== 'user' || turn?.userMessageId !== question.id) yield `Row ${at} is half a pair.`
    else if (answer.status === 'complete' ? answer.content !== turn.script : !turn.script.startsWith(answer.content))
      yield `The stored answer to "${question.content}" is not what the model wrote.`
  }
}

function* tabs(room, rows) {
  const textOf = (list) =>
    list.map(({ id, role, content, branch, feedback }) => ({ id, role, content, branch, feedback }))
  for (const { name, chat } of room.tabs) {
    const { messages, status, offline } = chat.getSnapshot()
    if (status !== 'idle' && status !== 'error') yield `${name} is still ${status}.`
    if (offline) yield `${name} is still offline.`
    if (isDeepStrictEqual(textOf(messages), textOf(rows))) continue
    const extra = messages.filter(({ createdAt }) => !createdAt).map(({ content, status }) => `${status}: ${content}`)
    yield `${name} shows ${messages.length} messages for ${rows.length} rows; unstored: ${JSON.stringify(extra)}`
  }
}

async function remains(store, { chatId, tabs, deleteTried }, rows) {
  const logs = await store.list('_turn-logs', { where: { chatId } })
  const unaware = tabs.filter(({ chat }) => chat.getSnapshot().error?.code !== 'chat_missing')
  const showing = tabs.filter(({ chat }) => chat.getSnapshot().messages.length > 0)
  return [
    ...(deleteTried ? [] : ['The chat is gone, and nobody deleted it.']),
    ...(rows.length + logs.length > 0 ? ['The deleted chat left rows or logs.'] : []),
    ...unaware.map(({ name }) => `${name} does not know that the chat is gone.`),
    ...showing.map(({ name }) => `${name} still shows messages of the deleted chat.`),
  ]
}
