import { mockModel } from 'turnwire/mock'
import { memoryStore } from 'turnwire/server'
import { expect, it } from 'vitest'
import { withFailingWrites } from '../support/chat-server.js'
import { startCli } from '../support/cli.js'
import { createGate } from '../support/gate.js'
import { scratchFile } from '../support/scratch.js'
import { button, composer, openPage, send, startApp } from './harness.js'
import { chooseInRow } from './rail.js'
import { expectThread, settled, threadOf, watchForGlitches } from './thread.js'

const FOREVER = { stall: Number.POSITIVE_INFINITY }

async function open(replies, options = {}) {
  const app = await startApp({ model: mockModel({ replies, pace: { delayMs: 2 } }), ...options })
  const stored = async () =>
    (await app.store.list('ai-messages')).map(({ data }) => [data.content, data.status].join(' ').trim())
  return { ...app, stored, page: await openPage(app.url) }
}

it('streams an answer, whose row takes over with no flash and no lost selection, and which survives a reload', async () => {
  const gate = createGate()
  const { page } = await open([['First part.\n\nSecond', { stall: gate }, ' part.']])
  const glitches = await watchForGlitches(page)
  await send(page, 'Hello')
  await expectThread(page, 'user: Hello', 'assistant: First part.\nSecond')
  await page.getByText('First part.', { exact: true }).selectText()
  gate.open()
  await settled(page)
  await expectThread(page, 'user: Hello', 'assistant: First part.\nSecond part.')
  expect(await page.evaluate(() => getSelection().toString().trim())).toBe('First part.')
  expect(await glitches()).toEqual([])

  expect(page.url()).toMatch(/\?chat=\w+$/)
  await page.reload()
  await expectThread(page, 'user: Hello', 'assistant: First part.\nSecond part.')
})

it('stops, keeps what was seen, and goes on', async () => {
  const { page, stored } = await open([['So far', FOREVER], 'Fine.'])
  const glitches = await watchForGlitches(page)
  await send(page, 'One')
  await expectThread(page, 'user: One', 'assistant: So far')
  await button(page, 'Stop').click()
  await page.getByText('Stopped', { exact: true }).waitFor()
  await send(page, 'Two')
  await expect.poll(stored).toEqual(['One', 'So far stopped', 'Two', 'Fine. complete'])
  await settled(page)
  expect(await glitches()).toEqual([])
})

it('picks an answer up after a reload and stops it, and a further reload does not restart it', async () => {
  const signals = []
  const { page, stored } = await open(({ options }) => {
    signals.push(options.abortSignal)
    return ['So far', FOREVER]
  })
  await send(page, 'Hello')
  await expectThread(page, 'user: Hello', 'assistant: So far')
  await page.reload()
  await expectThread(page, 'user: Hello', 'assistant: So far')
  await button(page, 'Stop').click()
  await expect.poll(stored).toEqual(['Hello', 'So far stopped'])
  await page.reload()
  await page.getByText('Stopped', { exact: true }).waitFor()
  expect(signals.map((signal) => signal.aborted)).toEqual([true])
})

it('retries after an error before any output, and after one halfway, and ends with one pair', async () => {
  const { page, stored } = await open([[{ error: 'Overloaded' }], ['Half', { error: 'Broken' }], 'Whole.'])
  await send(page, 'Hello')
  await page.getByRole('alert').getByText('Overloaded').waitFor()
  expect([await composer(page).inputValue(), await threadOf(page)]).toEqual(['Hello', []])
  await button(page, 'Retry').click()
  await page.getByRole('alert').getByText('Broken').waitFor()
  await settled(page)
  await button(page, 'Retry').click()
  await expectThread(page, 'user: Hello', 'assistant: Whole.')
  await expect.poll(stored).toEqual(['Hello', 'Whole. complete'])
  expect([await composer(page).inputValue(), await button(page, 'Retry').count()]).toEqual(['', 0])
})

it('tells the user when the answer could not be saved, and leaves it on screen', async () => {
  const store = withFailingWrites(memoryStore(), (_collection, { data }) => data.role === 'assistant')
  const { page, stored } = await open(['Precious.'], { store })
  await send(page, 'Hello')
  await page.getByRole('alert').getByText('could not be saved').waitFor()
  expect([await threadOf(page), await stored()]).toEqual([['user: Hello', 'assistant: Precious.'], []])
})

it('leaves another chat untouched while one streams, and finds that one still live', async () => {
  const [first, second] = [createGate(), createGate()]
  const { page } = await open(['Bee.', ['One', { stall: first }, ' two', { stall: second }, ' three.']])
  await send(page, 'Chat B')
  await button(page, 'Open Chat B').waitFor()
  await button(page, 'New chat').click()
  await send(page, 'Chat A')
  await expectThread(page, 'user: Chat A', 'assistant: One')

  await button(page, 'Open Chat B').click()
  first.open()
  await expectThread(page, 'user: Chat B', 'assistant: Bee.')
  expect(await button(page, 'Stop').count()).toBe(0)

  await page.goBack()
  await expectThread(page, 'user: Chat A', 'assistant: One two')
  await button(page, 'Stop').waitFor()
  second.open()
  await expectThread(page, 'user: Chat A', 'assistant: One two three.')
})

it('renames a chat for good, and deletes one in mid-answer', async () => {
  const { page, store } = await open(['Hi.', ['Going', FOREVER]])
  await send(page, 'Hello')
  await button(page, 'Open Hello').hover()
  await button(page, 'Options for Hello').click()
  await page.getByRole('menuitem', { name: 'Rename' }).click()
  await page.getByRole('textbox', { name: 'Chat title' }).fill('<b>Plans</b>')
  await page.keyboard.press('Enter')
  await expect.poll(() => store.list('ai-chats')).toMatchObject([{ data: { title: '<b>Plans</b>' } }])
  await page.reload()
  await expectThread(page, 'user: Hello', 'assistant: Hi.')

  await send(page, 'More')
  await page.getByText('Going').waitFor()
  await chooseInRow(page, '<b>Plans</b>', 'Delete')
  await button(page, 'Delete').click()
  await expectThread(page)
  await expect.poll(() => page.url()).not.toContain('chat=')
  expect([await store.list('ai-chats'), await store.list('ai-messages')]).toEqual([[], []])
})

it('keeps the history through a restart of turnwire serve, and the open page carries on', async () => {
  const db = scratchFile()
  const first = await startCli(['--db', db])
  const page = await openPage(first.url)
  await send(page, 'What time is it in Tokyo?')
  await page.getByText('Asia/Tokyo').first().waitFor()
  await settled(page)
  const before = await threadOf(page)

  await first.kill('SIGKILL')
  await send(page, 'Hello again')
  await button(page, 'Retry').waitFor()
  await startCli(['--db', db, '--port', new URL(first.url).port])
  await button(page, 'Retry').click()
  await expect.poll(() => threadOf(page)).toHaveLength(4)
  await settled(page)
  await page.reload()
  await expectThread(page, ...before, 'user: Hello again', expect.stringContaining('mock model'))
})

it('shows each stage of a turn on the wire page', async () => {
  const gate = createGate()
  const { url } = await startApp({ model: mockModel({ replies: [['Half', { stall: gate }, ' and half']] }) })
  const page = await openPage(`${url}/wire.html`)
  const stage = (name) => page.getByRole('region', { name }).textContent()
  await button(page, 'Send').click()
  await expect.poll(() => stage('Overlay')).toMatch(/"content": "Half",[\s\S]*"status": "streaming"/)
  expect(await stage('Raw SSE lines')).toContain('data: {"type":"text-delta","id":"0","delta":"Half"}')
  expect(await stage('Actions and extras')).toMatch(/append-text +\{"delta":"Half"/)
  gate.open()
  await expect.poll(() => stage('Overlay')).toContain('"status": "done"')
  expect(await page.getByRole('article').textContent()).toContain('Half and half')
})
