import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { startServer } from '../support/chat-server.js'
import { PDF, PIECE, PNG, pngOf, putPiece, upload } from '../support/files.js'
import { tail } from '../support/sse.js'

const FILES = '/api/ai/files'
const statusOf = async (user, url) => (await user.request('GET', url)).status
const leftIn = async (store) => [...(await store.list('_ai-files')), ...(await store.list('_ai-file-pieces'))].length

test('a file comes back byte for byte, and its question holds only its description', async () => {
  const { ada } = startServer()
  const feed = tail(await ada.request('GET', '/api/feed'))
  const bytes = pngOf(2 * PIECE + 5)
  const { attachment } = await upload(ada, 'cat.png', bytes)
  const chatId = await ada.newChat()
  await ada.ask(chatId, '', { fileIds: [attachment.fileId] })

  expect(attachment).toMatchObject({ type: 'file', mediaType: 'image/png', filename: 'cat.png', size: bytes.length })
  expect(bytes.equals(Buffer.from(await (await ada.request('GET', attachment.url)).arrayBuffer()))).toBe(true)
  expect((await ada.rows(chatId))[0].parts).toEqual([attachment])
  expect((await ada.list('ai-chats')).records[0].data.title).toBe('cat.png')
  expect((await feed.until('Hello there.')).length).toBeLessThan(10_000)
  await feed.cancel()
})

test('nobody but its owner can read, change, delete or send a file', async () => {
  const { ada, bob, as, server } = startServer()
  const { fileId, url } = (await upload(ada, 'a.txt', 'secret')).attachment
  const admin = as('root', 'admin')
  for (const other of [bob, admin]) {
    expect(await statusOf(other, url)).toBe(404)
    expect((await other.json('PATCH', url, { encoding: 'koi8-r' })).status).toBe(404)
    expect((await other.json('DELETE', url)).status).toBe(404)
    expect((await putPiece(other, fileId, 0, 'secret')).status).toBe(404)
    expect((await other.post(await other.newChat(), 'Hi', { fileIds: [fileId] })).status).toBe(410)
    expect((await other.list('_ai-file-pieces')).status).toBe(404)
  }
  expect((await server.fetch(new Request(`http://chat.test${url}`))).status).toBe(401)
  expect(await (await ada.request('GET', url)).text()).toBe('secret')
})

test.each([
  ['a.png', '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>', 'text/plain; charset=utf-8'],
  ['a.html', '<script>alert(1)</script>', 'text/plain; charset=utf-8'],
  ['a.html', PNG, 'image/png'],
  ['a', PDF, 'application/pdf'],
  ['a', Buffer.from('\xff\xd8\xff\xe0\0\0', 'latin1'), 'image/jpeg'],
  ['a', 'GIF89a\0\0', 'image/gif'],
  ['a', 'RIFF\n\0\0\0WEBPVP8 ', 'image/webp'],
])('the bytes decide the type, and nothing that is served can run (%#)', async (name, content, type) => {
  const { ada } = startServer()
  const { headers } = await ada.request('GET', (await upload(ada, name, content)).attachment.url)
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': type,
    'x-content-type-options': 'nosniff',
    'content-security-policy': "sandbox; default-src 'none'",
    'content-disposition': expect.stringMatching(/^attachment;/),
  })
})

test.each([
  ['"; x="y\r\nSet-Cookie: a', '"; x="ySet-Cookie: a'],
  ['C:\\Users\\ada\\résumé (日本語) 100%.txt', 'résumé (日本語) 100%.txt'],
  ['photo\u202egpj.exe\0\ud83d', 'photogpj.exe'],
  ['../', 'file'],
  [`${'😀'.repeat(300)}.txt`, `${'😀'.repeat(179)}…${'😀'.repeat(16)}.txt`],
])('any name is safe in a header (%#)', async (given, kept) => {
  const { ada } = startServer()
  const { filename, url } = (await upload(ada, given, 'text')).attachment
  const header = (await ada.request('GET', url)).headers.get('content-disposition')
  const [, encoded] = /^attachment; filename="[\w. -]+"; filename\*=UTF-8''([\w%.~!-]+)$/.exec(header)
  expect([filename, decodeURIComponent(encoded)]).toEqual([kept, kept])
})

test('what is too large, empty or of another kind is refused, and takes no room', async () => {
  const { ada, bob } = startServer({ attachments: { fileBytes: 9000, textBytes: 100, userBytes: 10_000 } })
  const start = (size) => ada.json('POST', FILES, { filename: 'a', size })
  expect(await start(9001)).toMatchObject({ status: 413, code: 'file_too_large', error: 'The file is over 8.8 kB.' })
  expect(await start(0)).toMatchObject({ status: 415, error: 'The file is empty.' })
  for (const size of [-1, 1.5, '3', null]) expect((await start(size)).status).toBe(400)
  expect(await upload(ada, 'a.txt', 'a'.repeat(101))).toMatchObject({ status: 413, code: 'file_too_large' })
  expect(await upload(ada, 'a.png', gzipSync('hello'))).toMatchObject({ status: 415, code: 'unsupported_file' })

  const both = await Promise.all([start(9000), start(9000)])
  expect(both.map(({ code }) => code).sort()).toEqual(['storage_full', undefined])
  expect((await upload(bob, 'a.png', pngOf(9000))).status).toBe(200)
  await ada.json('DELETE', `${FILES}/${both.find(({ fileId }) => fileId).fileId}`)
  expect((await start(9000)).status).toBe(200)
})

test('pieces come in order and at their size, and one that is repeated changes nothing', async () => {
  const { ada } = startServer()
  const bytes = pngOf(PIECE + 10)
  const [first, second] = [bytes.subarray(0, PIECE), bytes.subarray(PIECE)]
  const { fileId } = await ada.json('POST', FILES, { filename: 'a.png', size: bytes.length })
  const put = (index, piece) => putPiece(ada, fileId, index, piece)

  expect((await put(1, second)).status).toBe(409)
  expect((await put(0, second)).status).toBe(400)
  expect((await put(0, bytes)).status).toBe(413)
  expect(await Promise.all([put(0, first), put(0, first)])).toMatchObject([{ attachment: null }, { attachment: null }])
  expect(await statusOf(ada, `${FILES}/${fileId}`)).toBe(404)
  expect((await ada.post(await ada.newChat(), '', { fileIds: [fileId] })).status).toBe(410)
  const done = await put(1, second)
  expect(done.attachment.size).toBe(bytes.length)
  expect(await put(1, Buffer.alloc(10))).toEqual(done)
  expect((await put(2, second)).status).toBe(400)
})

test("a message's files are limited in number and size, and belong to one chat", async () => {
  const { ada } = startServer({ attachments: { messageFiles: 2, messageBytes: 1500 } })
  const ids = []
  for (const size of [1000, 1000, 100]) ids.push((await upload(ada, 'a.png', pngOf(size))).attachment.fileId)
  const chatId = await ada.newChat()
  const send = async (fileIds, to = chatId) => (await ada.post(to, '', { fileIds })).status

  expect([await send(ids), await send(ids.slice(0, 2)), await send([]), await send(['\0']), await send('a')]).toEqual([
    400, 413, 400, 410, 400,
  ])
  await ada.ask(chatId, '', { fileIds: [ids[0]] })
  expect(await send([ids[0]], await ada.newChat())).toBe(409)
  expect((await ada.json('DELETE', `${FILES}/${ids[0]}`)).status).toBe(409)
})

test('an edited or regenerated question keeps its files', async () => {
  const { ada, calls } = startServer()
  const { attachment } = await upload(ada, 'a.txt', 'the contents')
  const chatId = await ada.newChat()
  await ada.ask(chatId, 'One', { fileIds: [attachment.fileId] })
  for (const at of [0, 1]) {
    await ada.ask(chatId, 'Two', { forks: (await ada.rows(chatId))[at].recordId })
    expect((await ada.rows(chatId))[0].parts).toEqual([attachment, { type: 'text', text: 'Two' }])
  }
  expect(calls.map(({ options }) => JSON.stringify(options.prompt).includes('the contents'))).toEqual([
    true,
    true,
    true,
  ])
})

test('unsent files are swept, and sent ones go with their chat', async () => {
  const { ada, store } = startServer()
  const chatId = await ada.newChat()
  const sent = (await upload(ada, 'a.png', pngOf(PIECE + 1))).attachment
  await ada.ask(chatId, 'Hi', { fileIds: [sent.fileId] })
  const unsent = (await upload(ada, 'b.png', PNG)).attachment

  const sweeper = startServer({ store, limits: { leaseMs: 200 }, attachments: { unsentMs: 1 } })
  await expect.poll(() => statusOf(sweeper.ada, unsent.url), { timeout: 5000 }).toBe(404)
  expect(await statusOf(ada, sent.url)).toBe(200)
  await ada.json('DELETE', `/api/ai/chats/${chatId}`)
  expect(await statusOf(ada, sent.url)).toBe(404)
  await expect.poll(() => leftIn(store), { timeout: 5000 }).toBe(0)
})

test('with attachments switched off, nothing is taken', async () => {
  const { ada } = startServer({ attachments: false })
  expect(await ada.json('GET', FILES)).toEqual({ status: 200, limits: null })
  expect(await upload(ada, 'a.png', PNG)).toMatchObject({ status: 403, error: 'This server takes no attachments.' })
  expect((await ada.post(await ada.newChat(), 'Hi', { fileIds: ['a'] })).status).toBe(403)
})
