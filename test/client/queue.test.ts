import { afterEach, describe, expect, it, vi } from 'vitest'
import { startTabs } from '../support/chat-tabs.js'
import { createGate } from '../support/gate.js'

const TURN = /POST \/api\/ai\/chat$/

afterEach(() => vi.useRealTimers())

/** A tab whose first answer is under way until `gate` opens, and then ends with `end`. */
async function answering({ end = [], ...options } = {}) {
  const gate = createGate()
  const replies = ({ text }) => (text === 'One' ? ['Wait', { stall: gate }, ...end] : `Re: ${text}`)
  const setup = await startTabs({ replies, ...options })
  const tab = await setup.openTab()
  const done = tab.chat.send('One')
  await expect.poll(tab.thread).toEqual(['One', 'Wait'])
  return { ...setup, ...tab, gate, done }
}

async function attach(chat, name) {
  chat.uploads.add([new File(['Some notes'], name)])
  await expect.poll(() => chat.uploads.getSnapshot()[0].status).toBe('ready')
  return chat.uploads.take()
}

describe('messages typed during an answer', () => {
  it('show in every tab, can be changed from any, and go out in order and once', async () => {
    const { chat, thread, openTab, queued, stored, gate, calls, threadsSeen } = await answering()
    const other = await openTab()
    for (const text of ['Two', 'Three', 'Four']) void chat.send(text)
    await expect.poll(other.thread).toEqual(['One', 'Wait', '(Two)', '(Three)', '(Four)'])
    void other.chat.send('Five')
    await expect.poll(queued).toHaveLength(4)

    const reloaded = await openTab()
    const [, , two, three] = other.state().messages
    expect([await other.chat.editQueued(two.id, '2'), await reloaded.chat.removeQueued(three.id)]).toEqual([true, true])
    expect(other.thread()).toContain('(2)')
    await expect.poll(thread).toEqual(['One', 'Wait', '(2)', '(Four)', '(Five)'])

    gate.open()
    const whole = ['One', 'Wait', '2', 'Re: 2', 'Four', 'Re: Four', 'Five', 'Re: Five']
    await expect.poll(() => [thread(), other.thread(), reloaded.thread()]).toEqual(Array(3).fill(whole))
    expect([await stored(), await queued(), calls.length]).toEqual([whole, [], 4])
    for (const seen of threadsSeen()) expect(seen.filter((text) => /^\(?Four/.test(text)).length).toBeLessThan(2)
    expect(await chat.editQueued(two.id, 'Too late')).toBe(false)
  })

  it('go out when the chat is next opened, if no tab was there', async () => {
    const { ada, chatId, openTab } = await startTabs({ replies: ({ text }) => `Re: ${text}` })
    await ada.json('PUT', `/api/ai/chats/${chatId}/queue/left`, { content: 'Left' })
    await expect.poll((await openTab()).thread).toEqual(['Left', 'Re: Left'])
  })

  it.each(['fails', 'is stopped'])('each return to the tab that wrote them when the answer %s', async (how) => {
    const { chat, draft, openTab, queued, gate, calls } = await answering({ end: [{ error: 'Down' }] })
    const other = await openTab()
    void chat.send('Mine')
    void other.chat.send('Theirs')
    await expect.poll(queued).toHaveLength(2)
    if (how === 'fails') gate.open()
    else await other.chat.stop()
    await expect.poll(async () => [draft(), other.draft(), await queued()]).toEqual(['Mine', 'Theirs', []])
    expect([other.thread(), calls.length]).toEqual([['One', 'Wait'], 1])
  })

  it('return to a tab that is open, after a while, if the one that wrote them is not', async () => {
    vi.useFakeTimers({ shouldAdvanceTime: true })
    const { ada, chatId, chat, thread, draft, queued, done } = await answering()
    await ada.json('PUT', `/api/ai/chats/${chatId}/queue/left`, { content: 'Left' })
    await expect.poll(thread).toContain('(Left)')
    await Promise.all([chat.stop(), done])
    expect(draft()).toBe('')
    await vi.advanceTimersByTimeAsync(31_000)
    await expect.poll(async () => [draft(), await queued()]).toEqual(['Left', []])
  })

  it.each(['ai-queue', 'ai-turns'])('go out in a new chat whose %s is slow to load', async (collection) => {
    const [slow, saved] = [createGate(), createGate()]
    const { client, network, ada } = await startTabs({ replies: [['Wait', { stall: saved }], 'OK'] })
    network.hold(new RegExp(`records/${collection}`), slow)
    network.intercept(/PUT/, (pass) => pass().finally(saved.open))
    const chat = client.chat(null)
    await Promise.all([chat.send('One'), chat.send('Two')])
    slow.open()
    expect(await ada.rows(chat.getSnapshot().chatId)).toHaveLength(4)
  })

  it('go out if they were typed after Stop', async () => {
    const { chat, stored } = await answering()
    await Promise.all([chat.stop(), chat.send('Two')])
    expect(await stored()).toEqual(['One', 'Wait', 'Two', 'Re: Two'])
  })

  it('are stored, and sent, once the network is back', async () => {
    const { chat, thread, draft, network, queued, gate, done } = await answering()
    const mendQueue = network.refuse(/PUT/)
    void chat.send('Two')
    await expect.poll(() => network.requests.some((line) => line.startsWith('PUT'))).toBe(true)
    mendQueue()
    await expect.poll(queued).toEqual(['Two'])
    const mendSends = network.refuse(TURN)
    gate.open()
    await done
    expect([thread(), draft()]).toEqual([['One', 'Wait', '(Two)'], ''])
    mendSends()
    await expect.poll(thread).toEqual(['One', 'Wait', 'Two', 'Re: Two'])
  })

  it('keep an edit that came too late in the draft', async () => {
    const { chat, state, draft, network, queued, stored, gate, ada, chatId } = await answering()
    void chat.send('Two')
    await expect.poll(queued).toEqual(['Two'])
    const slow = createGate()
    const { id } = state().messages[2]
    network.intercept(/PUT|POST \/api\/ai\/chat$/, (pass) => slow.then(pass))
    await chat.editQueued(id, 'Better')
    gate.open()
    await expect.poll(stored).toHaveLength(2)
    await ada.ask(chatId, 'Two', { userMessageId: id, queued: 'next' })
    slow.open()
    await expect.poll(draft).toBe('Better')
    expect(await stored()).toEqual(['One', 'Wait', 'Two', 'Re: Two'])
  })

  it('return to the draft, with the reason, when the queue is full', async () => {
    const { chat, state, thread, draft } = await answering({ limits: { queuedMessages: 1 } })
    for (const text of ['Two', 'Three']) void chat.send(text)
    await expect.poll(draft).toBe('Three')
    expect([thread(), state().status]).toEqual([['One', 'Wait', '(Two)'], 'streaming'])
    expect(state()).toMatchObject({ canRetry: false, error: { message: expect.stringContaining('At most 1') } })
  })

  it('wait in their tab where the server stores none', async () => {
    const { chat, network, stored, gate, done } = await answering({ limits: { queuedMessages: 0 } })
    void chat.send('Two')
    await expect.poll(() => network.requests.some((line) => line.startsWith('PUT'))).toBe(true)
    gate.open()
    await done
    expect(await stored()).toEqual(['One', 'Wait', 'Two', 'Re: Two'])
  })
})

describe('files', () => {
  const names = (message) => message?.parts.map((part) => part.filename ?? part.text)

  it('wait with their message, which needs no text', async () => {
    const { chat, openTab, gate, ada, chatId, done } = await answering()
    const other = await openTab()
    void chat.send('', { attachments: await attach(chat, 'notes.txt') })
    await expect.poll(() => names(other.state().messages[2])).toEqual(['notes.txt'])
    gate.open()
    await done
    expect(names((await ada.rows(chatId))[2])).toEqual(['notes.txt'])
  })

  it('come back with the draft when the send fails, leave it again on Retry, and stay through an edit', async () => {
    const { openTab } = await startTabs({ replies: [[{ error: 'Down' }], 'Read'] })
    const { chat, state, draft, settled } = await openTab()
    const held = () => [draft(), chat.uploads.getSnapshot().map(({ filename }) => filename)]
    await chat.send('Look', { attachments: await attach(chat, 'notes.txt') })
    expect(held()).toEqual(['Look', ['notes.txt']])
    await chat.retry()
    await settled()
    expect([held(), names(state().messages[0])]).toEqual([
      ['', []],
      ['notes.txt', 'Look'],
    ])
    await chat.edit(state().messages[0].id, 'Look again')
    expect(names(state().messages[0])).toEqual(['notes.txt', 'Look again'])
    await settled()
    expect(names(state().messages[0])).toEqual(['notes.txt', 'Look again'])
  })
})
