import { readdirSync } from 'node:fs'
import type { Store } from 'turnwire/server'
import { expect, it, onTestFinished } from 'vitest'
import { AWKWARD, openApp, PICTURE, WRITTEN_AT } from '../fixtures/app.mjs'

const FIXTURES = new URL('../fixtures/', import.meta.url)
const MINUTE = 60_000

/** The kept databases whose file names end so. */
export function keptDatabases(ending: string) {
  const names = readdirSync(FIXTURES).filter((name) => name.endsWith(ending))
  if (names.length === 0) throw new Error(`No fixture ends with ${ending}.`)
  return names.map((name) => ({ name, file: new URL(name, FIXTURES) }))
}

/** Uses all that `test/fixtures/fill.mjs` stored. `setClock` moves `Date.now`, so today's date plays no part. */
export function isWhole(openCopy: () => Store | Promise<Store>, setClock: (now: () => number) => void): void {
  async function open(afterMs = 2 * MINUTE) {
    const started = performance.now()
    setClock(() => WRITTEN_AT + afterMs + Math.floor(performance.now() - started))
    const app = openApp(await openCopy())
    onTestFinished(async () => {
      await app.close()
      expect(app.errors).toEqual([])
    })
    const chats = Object.fromEntries((await app.list('ai-chats')).map((chat) => [chat.data.title.split(' ')[0], chat]))
    const ids = Object.fromEntries(Object.entries(chats).map(([name, chat]) => [name, chat.recordId]))
    const rows = async (chatId) => (await app.list('ai-messages', { chatId })).map(({ data }) => data)
    return {
      ...app,
      chats,
      ids,
      rows,
      texts: async (chatId) => (await rows(chatId)).map(({ content }) => content),
      found: async (text) => (await app.json('GET', `/api/ai/search?q=${text}`)).hits.map(({ chat }) => chat.recordId),
      prompt: () => JSON.stringify(app.prompts.at(-1)),
      job: () => app.json('POST', '/v1/ai/image/result', { job_id: 'job' }),
      bytesOf: async ({ url }) => Buffer.from(await (await app.request('GET', url)).arrayBuffer()),
    }
  }

  it('gives back chats, records and awkward text, also by filter and search', async () => {
    const { chats, ids, texts, list, found } = await open()
    expect(Object.keys(chats)).toEqual(['Trip', 'Notes', 'Replay', 'Awkward', 'Approvals', 'Crash'])
    expect(chats.Trip.data.pinned).toBe(true)
    expect(await texts(ids.Awkward)).toEqual([AWKWARD, 'Noted.'])
    expect((await list('notes', { rank: -1.5, done: true })).map(({ data }) => data)).toEqual([
      { userId: 'ada', body: AWKWARD, rank: -1.5, done: true, tags: ['a', { b: 1 }] },
    ])
    expect(await found('東京')).toContain(ids.Awkward)
    expect([await found('porto'), await found('sintra')]).toEqual([[ids.Trip], []])
  })

  it('switches to the other branch, with its files, rating and summary', async () => {
    const { ids, json, ask, rows, texts, found, prompt, bytesOf } = await open()
    expect(await texts(ids.Trip)).toEqual(['Porto', 'Noted.'])
    await ask(ids.Trip, 'And then?')
    for (const text of ['Take the tram', PICTURE.toString('base64')]) expect(prompt()).toContain(text)

    await json('POST', `/api/ai/chats/${ids.Trip}/branch`, { messageId: 'porto', index: 0 })
    expect(await texts(ids.Trip)).toEqual(['Lisbon', 'Noted.', 'Sintra', 'Noted.'])
    const [first, , , last] = await rows(ids.Trip)
    expect([first.branch, last.feedback]).toEqual([{ index: 0, count: 2 }, 'up'])
    expect(await bytesOf(first.parts[0])).toEqual(PICTURE)
    expect(await found('sintra')).toEqual([ids.Trip])
    await ask(ids.Trip, 'And then?')
    expect(prompt()).toContain('A trip, in short.')
  })

  it('replays signed thinking and a tool call to their provider', async () => {
    const { ids, ask, prompts } = await open()
    await ask(ids.Replay, 'Sure?', { modelId: 'claude' })
    expect(prompts[0].map(({ content }) => content)).toMatchObject([
      [{ text: 'Who am I?' }],
      [
        { type: 'thinking', thinking: 'Who asks?', signature: 'signed-thought' },
        { type: 'tool_use', id: 'toolu_1', name: 'user_current' },
      ],
      [{ type: 'tool_result', tool_use_id: 'toolu_1', content: expect.stringContaining('ada') }],
      [{ text: 'You are Ada.' }],
      [{ text: 'Sure?' }],
    ])
  })

  it('runs the call that waited for approval, then the queued message, and an allowed tool unasked', async () => {
    const { ids, rows, list, decide, ask, call, prompt } = await open()
    await decide(ids.Approvals, (await rows(ids.Approvals)).at(-1), 'approve')
    expect(prompt()).toContain('paid')
    expect(JSON.stringify(await list('ai-queue'))).toContain('Later')
    const next = await ask(ids.Approvals, 'Later', { userMessageId: 'later', queued: 'next' })
    expect([next.status, await list('ai-queue')]).toEqual(['done', []])
    expect(await call(ids.Approvals, 'mail')).toBe('mailed')
  })

  it('reads stored values and users, and restores a document from its backup', async () => {
    const { ids, list, call } = await open()
    const dataOf = async (name, input) => (await call(ids.Notes, name, input)).data
    expect(JSON.stringify(await dataOf('user_list', {}))).toContain('Ada')
    expect((await dataOf('storage_read', { key: 'motto' })).value).toBe(AWKWARD)
    const [{ recordId }] = await list('notes', { body: 'Second draft' })
    const [{ backupId }] = (await dataOf('backup_list', { collection: 'notes', recordId })).backups
    expect((await dataOf('backup_restore', { backupId })).text).toBe('First draft')
    expect(await list('notes', { body: 'First draft' })).toHaveLength(1)
  })

  it('closes the interrupted turn from its log', async () => {
    const { ids, rows } = await open()
    await expect
      .poll(() => rows(ids.Crash))
      .toMatchObject([{ content: 'stall' }, { content: 'Half an answer', status: 'interrupted' }])
  })

  it('finishes the image job and charges it, but not an old charge again', async () => {
    const { ledger, job } = await open()
    await expect.poll(job).toMatchObject({ result: { parts: [{ url: 'https://images.test/lisbon.png' }] } })
    await ledger.charge({ user_id: 'ada', amount_microcredits: 100, ref: 'call' })
    await expect
      .poll(() => ledger.balance('ada'))
      .toMatchObject({ balance_microcredits: 860, reserved_microcredits: 0 })
    const { items } = await ledger.history('ada')
    expect(items.map((entry) => entry.amount_microcredits)).toEqual([40, 100, 1000])
    expect(items[2].note).toBe(AWKWARD)
  })

  it('has lost only what expires, ten years later', async () => {
    const { ids, json, ledger, rows, texts, bytesOf } = await open(10 * 365 * 24 * 60 * MINUTE)
    await expect.poll(() => texts(ids.Crash)).toEqual(['stall', 'Half an answer'])
    await expect
      .poll(() => ledger.balance('ada'))
      .toMatchObject({ balance_microcredits: 900, reserved_microcredits: 0 })
    await json('POST', `/api/ai/chats/${ids.Trip}/branch`, { messageId: 'porto', index: 0 })
    expect(await bytesOf((await rows(ids.Trip))[0].parts[0])).toEqual(PICTURE)
  })
}
