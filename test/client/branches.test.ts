import { appendMessage } from 'turnwire/server'
import { expect, it } from 'vitest'
import { startTabs } from '../support/chat-tabs.js'
import { createGate } from '../support/gate.js'

async function asked(replies, questions = ['One', 'Two']) {
  const setup = await startTabs({ replies })
  for (const question of questions) await setup.ada.ask(setup.chatId, question)
  return { ...setup, ...(await setup.openTab()), other: await setup.openTab() }
}

async function withLongThread(length) {
  const setup = await startTabs({ replies: ['New'] })
  const { store, chatId } = setup
  for (let n = 0; n < length; n++)
    await appendMessage(store, {
      id: `m${n}`,
      chatId,
      userId: 'ada',
      role: n % 2 ? 'assistant' : 'user',
      content: `${n}`,
    })
  return setup
}

const branches = (state) => state().messages.map(({ branch }) => branch && `${branch.index + 1}/${branch.count}`)

it('shows an edit at once in every tab, never with the old branch, and switches back to that', async () => {
  const gate = createGate()
  const { chat, state, thread, other, settled, threadsSeen } = await asked(['A', 'B', ['C', { stall: gate }]])
  const taken = chat.edit(state().messages[0].id, 'Uno')
  expect([thread(), branches(state), state().status]).toEqual([['Uno'], ['2/2'], 'submitted'])
  expect(await taken).toBe(true)
  await expect.poll(() => [other.thread(), branches(other.state)[0]]).toEqual([['Uno', 'C'], '2/2'])
  expect(await chat.regenerate(state().messages[1].id)).toBe(false)
  gate.open()
  await settled()
  const seen = threadsSeen().map(([first]) => first)
  expect(seen.slice(seen.indexOf('Uno'))).not.toContain('One')

  const { id } = state().messages[0]
  expect(await Promise.all([chat.switchBranch(id, 0), chat.switchBranch(id, 0)])).toEqual([true, false])
  expect([thread(), branches(state)[0], state().error]).toEqual([['One', 'A', 'Two', 'B'], '1/2', undefined])
  await expect.poll(other.thread).toEqual(thread())
})

it('counts regenerations on the answer, while it streams and after', async () => {
  const gate = createGate()
  const { chat, state, thread, settled } = await asked(['A', ['B', { stall: gate }]], ['One'])
  await chat.regenerate(state().messages[1].id)
  const shown = [
    ['One', 'B'],
    [undefined, '2/2'],
  ]
  expect([thread(), branches(state)]).toEqual(shown)
  gate.open()
  await settled()
  expect([thread(), branches(state)]).toEqual(shown)
})

it('goes back in every tab when an edit fails, and Retry makes it again', async () => {
  const gate = createGate()
  const { chat, state, thread, draft, other } = await asked(['A', 'B', [{ stall: gate }, { error: 'Down' }], 'C'])
  const taken = chat.edit(state().messages[2].id, 'Dos')
  await expect.poll(other.thread).toEqual(['One', 'A', 'Dos'])
  gate.open()
  expect([await taken, thread(), draft(), state().canRetry]).toEqual([false, ['One', 'A', 'Two', 'B'], '', true])
  await expect.poll(() => [other.thread(), other.draft(), other.state().status]).toEqual([thread(), '', 'idle'])
  await chat.retry()
  expect(thread()).toEqual(['One', 'A', 'Dos', 'C'])
})

it('puts a failed edit in the draft when no editor is left: after a reload, or with the chat closed', async () => {
  const gate = createGate()
  const { chat, state, draft, other, openTab } = await asked(['A', [{ stall: gate }, { error: 'Down' }]], ['One'])
  const taken = chat.edit(state().messages[0].id, 'Uno')
  await expect.poll(other.thread).toEqual(['Uno'])
  const reloaded = await openTab()
  await expect.poll(reloaded.thread).toEqual(['Uno'])
  state.stop()
  gate.open()
  await taken
  await expect.poll(() => [draft(), reloaded.draft()]).toEqual(['Uno', 'Uno'])
})

it('keeps pages whole when a branch starts before all that a tab has loaded', async () => {
  const { openTab, stored } = await withLongThread(120)
  const [tab, other] = [await openTab(), await openTab()]
  expect([await tab.chat.reveal('m10'), await tab.chat.reveal('nowhere')]).toEqual([true, false])
  await tab.chat.edit('m10', 'Ten')
  await tab.settled()
  const short = await stored()
  expect(short).toHaveLength(12)
  await expect.poll(() => [tab.thread(), other.thread(), other.state().hasOlder]).toEqual([short, short, false])

  await other.chat.switchBranch(other.state().messages[10].id, 0)
  const long = await stored()
  expect(long).toHaveLength(120)
  await expect.poll(() => [tab.thread(), other.thread()]).toEqual([long, long])
})

it('keeps the fork in view when it is the oldest message that is loaded', async () => {
  const { ada, chatId, openTab, stored } = await withLongThread(70)
  await ada.ask(chatId, 'Ten', { forks: 'm10' })
  for (let n = 0; n < 24; n++) await ada.ask(chatId, 'More')
  const { chat, state, thread, threadsSeen } = await openTab()
  expect(thread()[0]).toBe('Ten')
  await chat.switchBranch(state().messages[0].id, 0)
  expect(thread()).toEqual(await stored())
  expect(threadsSeen().filter((seen) => seen.length === 0).length).toBeLessThan(2)
})
