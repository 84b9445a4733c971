import { tool } from 'ai'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { startTabs } from '../support/chat-tabs.js'
import { createGate } from '../support/gate.js'

describe('an approval', () => {
  const approvalOf = (state) => state().messages[1]?.parts.find((part) => part.name === 'approval')

  /** A chat that waits for approval, with "Later" queued behind it. */
  async function paused(...later) {
    const payments = []
    const gate = createGate()
    const pay = tool({ inputSchema: z.object({}), needsApproval: true, execute: () => payments.push('paid') })
    const setup = await startTabs({
      tools: () => ({ pay }),
      replies: [['Paying. ', { stall: gate }, { tool: 'pay' }], ...later],
    })
    const [tab, other] = [await setup.openTab(), await setup.openTab()]
    void tab.chat.send('Pay')
    const done = tab.chat.send('Later')
    await expect.poll(other.thread).toContain('(Later)')
    gate.open()
    await done
    for (const { state } of [tab, other]) await expect.poll(() => state().messages[1]?.createdAt).toBeDefined()
    return { ...setup, ...tab, other, payments, id: approvalOf(tab.state).id }
  }

  it('holds the queue, runs the tool once for clicks in two tabs, and goes on in place', async () => {
    const gate = createGate()
    const { chat, state, thread, other, id, payments, calls } = await paused(['Done.', { stall: gate }], 'Next')
    expect([thread(), state().status, calls.length]).toEqual([['Pay', 'Paying. ', '(Later)'], 'idle', 1])
    for (const { seen } of [state, other.state]) seen.length = 0
    const clicks = [chat, chat, other.chat].map((each) => each.answerApproval(id, 'approve'))
    expect(approvalOf(state).data.state).toBe('approved')
    await Promise.all(clicks)
    await expect.poll(() => [thread(), other.thread()]).toEqual(Array(2).fill(['Pay', 'Paying. Done.', '(Later)']))
    gate.open()
    await expect
      .poll(() => [thread(), other.thread()])
      .toEqual(Array(2).fill(['Pay', 'Paying. Done.', 'Later', 'Next']))
    expect([payments.length, calls.length]).toEqual([1, 3])
    for (const shown of [...state.seen, ...other.state.seen]) {
      expect([shown.error, shown.messages[2].content]).toEqual([undefined, 'Later'])
      expect(shown.messages[1].content).toContain('Paying. ')
      expect(approvalOf(() => shown).data.state).toBe('approved')
    }
  })

  it('is passed over when the user sends anew, and the queue goes first', async () => {
    const { other, stored, payments } = await paused('First', 'Second')
    await other.chat.send('Never mind')
    await expect.poll(stored).toEqual(['Pay', 'Paying. ', 'Later', 'First', 'Never mind', 'Second'])
    expect([approvalOf(other.state).data.state, payments]).toEqual(['skipped', []])
  })

  it('asks again when the decision does not arrive, and Retry repeats it', async () => {
    const { chat, state, thread, network, id, payments } = await paused('Not paid.', 'Next')
    const mend = network.refuse(/approvals/)
    expect(await chat.answerApproval(id, 'deny')).toBe(false)
    expect([approvalOf(state).data.state, state().error.code, thread()[2]]).toEqual(['pending', 'network', '(Later)'])
    mend()
    await chat.retry()
    await expect.poll(thread).toEqual(['Pay', 'Paying. Not paid.', 'Later', 'Next'])
    expect([state().error, payments]).toEqual([undefined, []])
  })
})

it('shows a rating at once, keeps the last of several, and undoes one that is not stored', async () => {
  const { ada, chatId, openTab, network } = await startTabs()
  const { id } = await ada.ask(chatId, 'Hi')
  const [{ chat, state }, other] = [await openTab(), await openTab()]
  const [question] = state().messages
  const rated = [chat.rate(id, 'up'), chat.rate(id, 'down')]
  expect(state().messages[1].feedback).toBe('down')
  expect(await Promise.all(rated)).toEqual([true, true])
  await expect.poll(() => other.state().messages[1].feedback).toBe('down')
  expect(state.seen.map(({ messages }) => messages[1]?.feedback)).not.toContain('up')

  const mend = network.refuse(/feedback/)
  const takenBack = chat.rate(id, null)
  expect(state().messages[1].feedback).toBeUndefined()
  expect([await takenBack, state().messages[1].feedback, state().canRetry]).toEqual([false, 'down', true])
  mend()
  await chat.retry()
  expect([state().messages[1].feedback, state().error]).toEqual([undefined, undefined])
  expect(state().messages[0]).toBe(question)
})

it('compacts once for two clicks, and says how that went', async () => {
  const { ada, chatId, openTab, network } = await startTabs({
    replies: ['word '.repeat(100)],
    summarizer: async () => 'Short',
  })
  const { chat, state } = await openTab()
  expect(await chat.compact()).toBe('unchanged')
  for (const question of ['One', 'Two', 'Three']) await ada.ask(chatId, question)
  const mend = network.refuse(/compact/)
  expect([await chat.compact(), state().error.code]).toEqual(['failed', 'network'])
  mend()
  const clicks = [chat.compact(), chat.compact()]
  expect(state().compacting).toBe(true)
  expect(await Promise.all(clicks)).toEqual(['compacted', 'compacted'])
  expect(state()).toMatchObject({ compacting: false, error: undefined, chat: { compactedSummary: 'Short' } })
})
