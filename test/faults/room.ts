import { setTimeout as sleep } from 'node:timers/promises'
import { createChatClient } from 'turnwire/client'
import { createChat } from 'turnwire/server'
import { TURNS } from '../../src/schema/chat.js'
import { faultyFetch } from './faulty-network.js'

const SENDS_PER_TAB = 4
const BRANCHINGS_PER_TAB = 4

/** One user's chat, open in two or three tabs that send, stop, retry and delete with no regard for each other. */
export async function openRoom({ servers, store, faults }, userId, dice) {
  const { recordId: chatId } = await createChat(store, userId)
  const room = { userId, chatId, sent: [], shown: [], deleteTried: false }

  function openTab(name) {
    const network = faultyFetch(servers, dice.fork(), faults)
    async function fetch(path, init) {
      const response = await network(path, init)
      if (response.status === 409) faults.count('races')
      return response
    }
    const client = createChatClient({ fetch, getAuthToken: () => userId })
    const chat = client.chat(chatId)
    const close = chat.subscribe(() => {
      const answers = chat.getSnapshot().messages.filter(({ role, createdAt }) => role === 'assistant' && !createdAt)
      room.shown.push(...answers)
    })
    return { name, client, chat, close, dice: dice.fork() }
  }

  async function use({ name, chat, dice }) {
    for (let n = 0; n < SENDS_PER_TAB; n++) {
      await sleep(dice.below(300))
      const content = `${name} asks ${n}.`
      room.sent.push(content)
      faults.count('sends')
      const done = chat.send(content)
      if (dice.chance(0.2)) await stop(chat, dice)
      if (dice.chance(0.3)) await editQueued(chat, content)
      // An impatient user's next message waits behind this one.
      if (dice.chance(0.8)) await done
      if (dice.chance(0.6)) await tryAgain(name, chat, dice)
    }
  }

  async function stop(chat, dice) {
    await sleep(dice.below(200))
    faults.count('stops')
    await chat.stop()
  }

  async function editQueued(chat, content) {
    const waiting = chat.getSnapshot().messages.find((each) => each.status === 'queued' && each.content === content)
    if (!waiting || !(await chat.editQueued(waiting.id, `${content}!`))) return
    faults.count('queuedEdits')
    room.sent[room.sent.indexOf(content)] = `${content}!`
  }

  /** Edits, regenerates, switches and rates. A question may then be on any branch, or on several. */
  async function branch({ name, chat, dice }) {
    room.sent = []
    for (let n = 0; n < BRANCHINGS_PER_TAB; n++) {
      await sleep(dice.below(300))
      const stored = chat.getSnapshot().messages.filter(({ createdAt }) => createdAt)
      const forked = stored.find((message) => message.branch)
      const { id, role } = dice.pick(stored) ?? {}
      if (role === 'assistant' && (await chat.rate(id, dice.pick(['up', 'down', null])))) faults.count('ratings')
      if (forked && dice.chance(0.6)) {
        if (await chat.switchBranch(forked.id, dice.below(forked.branch.count))) faults.count('switches')
      } else if (role === 'user') {
        if (await chat.edit(id, `${name} edits ${n}.`)) faults.count('edits')
      } else if (role && (await chat.regenerate(id))) faults.count('regenerations')
    }
  }

  async function tryAgain(name, chat, dice) {
    await sleep(dice.below(50))
    const [returned, ...rest] = chat.draft.getSnapshot().split('\n\n')
    const { canRetry, messages } = chat.getSnapshot()
    // A tab retries only what it asked itself, so that each text has one place where it belongs.
    const endsBadly = (messages.at(-1)?.status ?? 'complete') !== 'complete'
    if (returned && dice.chance(0.5)) {
      faults.count('draftsSentAgain')
      chat.draft.set(rest.join('\n\n'))
      await chat.send(returned)
    } else if (canRetry && (endsBadly ? messages.at(-2)?.content.startsWith(name) : returned)) {
      faults.count('retries')
      await chat.retry()
    }
  }

  async function deleteMidTurn({ client, chat }) {
    await sleep(dice.below(1500))
    for (let n = 0; n < 200 && chat.getSnapshot().status !== 'streaming'; n++) await sleep(10)
    if (chat.getSnapshot().status === 'streaming') faults.count('deletesMidTurn')
    room.deleteTried = true
    await client.chats.remove(chatId).catch(() => {})
  }

  const tabs = Array.from({ length: 2 + dice.below(2) }, (_, at) => openTab(`Tab ${at}`))
  // A tab that opens mid-turn takes that turn and the queue for its own, from before a reload.
  for (const { client } of tabs) {
    await client.query(TURNS, { where: { recordId: chatId } }).refresh()
    await client.query('ai-queue', { where: { chatId } }).refresh()
  }
  const play = (deletes) => Promise.all([...tabs.map(use), deletes && deleteMidTurn(tabs[0])])
  return Object.assign(room, { tabs, play, branch: () => Promise.all(tabs.map(branch)) })
}
