import { setupServer } from 'msw/node'
import { createChatClient } from 'turnwire/client'
import { createMockHandlers, createMockServer } from 'turnwire/mock'
import { expect, onTestFinished, test } from 'vitest'
import { startClients, watch } from '../support/chat-client.js'
import { PIECE, PNG, pngOf } from '../support/files.js'

const statuses = (files) => expect.poll(() => files().map(({ status }) => status), { timeout: 5000 })

test('progress follows what the server has stored, and a retry goes on from there', async () => {
  const { client, network } = startClients()
  const { uploads } = client.chat(null)
  const files = watch(uploads)
  const mend = network.refuse(/pieces\/2$/)
  uploads.add([new File([pngOf(4 * PIECE)], 'a.png')])
  await statuses(files).toEqual(['failed'])
  expect(files()[0]).toMatchObject({ progress: 0.5, error: { code: 'network' } })

  mend()
  uploads.retry(files()[0].id)
  await statuses(files).toEqual(['ready'])
  expect([...new Set(files.seen.map(([file]) => file.progress))]).toEqual([0, 0.25, 0.5, 0.75, 1])
  expect(network.requests.filter((line) => line.startsWith('PUT')).map((line) => line.at(-1))).toEqual([...'01223'])
})

test('removing a file cancels its upload and frees its room', async () => {
  const { client, network, store } = startClients()
  const { uploads } = client.chat(null)
  network.intercept(/pieces\/1$/, (pass) => {
    uploads.remove(uploads.getSnapshot()[0].id)
    return pass()
  })
  uploads.add([new File([pngOf(4 * PIECE)], 'a.png')])
  await expect.poll(() => network.requests.some((line) => line.startsWith('DELETE')), { timeout: 5000 }).toBe(true)
  await expect.poll(async () => (await store.list('_ai-file-usage'))[0].data.bytes).toBe(0)
  expect(uploads.getSnapshot()).toEqual([])
  expect(network.requests.filter((line) => line.endsWith('pieces/2'))).toEqual([])
})

test('a file that does not fit the message is refused before it is sent, and fits once another is removed', async () => {
  const { client, network } = startClients({ attachments: { messageFiles: 1, fileBytes: 500, messageBytes: Infinity } })
  const { uploads } = client.chat(null)
  const files = watch(uploads)
  uploads.add([new File([pngOf(501)], 'large.png'), new File([PNG], 'a.png'), new File([PNG], 'b.png')])
  await statuses(files).toEqual(['failed', 'ready', 'failed'])
  expect(files().map(({ error }) => error?.code)).toEqual(['file_too_large', undefined, 'message_full'])
  expect(network.requests.filter((line) => line.startsWith('POST'))).toHaveLength(1)

  uploads.remove(files()[1].id)
  uploads.retry(files()[1].id)
  await statuses(files).toEqual(['failed', 'ready'])
})

test('a failed send gives the text and the files back, and Retry sends both', async () => {
  const { client, network } = startClients()
  const chat = client.chat(null)
  const state = watch(chat)
  const files = watch(chat.uploads)
  chat.uploads.add([new File([PNG], 'a.png')])
  await statuses(files).toEqual(['ready'])
  const mend = network.intercept(/^POST \/api\/ai\/chat$/, () => Response.json({ error: 'No.' }, { status: 429 }))
  await chat.send('Look.', { attachments: chat.uploads.take() })
  expect([chat.draft.getSnapshot(), files()[0].filename]).toEqual(['Look.', 'a.png'])

  mend()
  await chat.retry()
  expect([chat.draft.getSnapshot(), files()]).toEqual(['', []])
  expect(state().messages[0].parts[0]).toMatchObject({ type: 'file', filename: 'a.png' })
})

test("another user does not get the draft's files", async () => {
  const { client } = startClients()
  const chat = client.chat(null)
  watch(chat)
  const files = watch(chat.uploads)
  chat.uploads.add([new File([PNG], 'a.png')])
  await statuses(files).toEqual(['ready'])
  client.setUser('bob')
  expect(files()).toEqual([])
})

test('a file goes up and comes back under msw', async () => {
  const server = createMockServer()
  const msw = setupServer(...createMockHandlers(server))
  msw.listen({ onUnhandledRequest: 'error' })
  onTestFinished(() => {
    msw.close()
    return server.close()
  })
  const client = createChatClient({ baseUrl: 'http://localhost' })
  const { uploads } = client.chat(null)
  const bytes = pngOf(PIECE + 1)
  uploads.add([new File([bytes], 'a.png')])
  await statuses(uploads.getSnapshot).toEqual(['ready'])
  expect(bytes.equals(Buffer.from(await (await client.files.read(uploads.take()[0])).arrayBuffer()))).toBe(true)
})
