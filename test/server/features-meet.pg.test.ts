import { tool } from 'ai'
import { postgresStore } from 'turnwire/postgres'
import { beforeAll, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { startServer } from '../support/chat-server.js'
import { startPostgres } from '../support/postgres.js'
import { testFeaturesTogether } from './features-meet.js'

let postgres: Awaited<ReturnType<typeof startPostgres>>
beforeAll(async () => {
  postgres = await startPostgres()
  return postgres.stop
})

it('runs each approved call once when two servers race for it, and then switches its branch once', async () => {
  const url = await postgres.createDatabase()
  const execute = vi.fn(() => 'paid')
  const tools = () => ({ pay: tool({ inputSchema: z.object({}), needsApproval: true, execute }) })
  const replies = ({ text, results }) =>
    text === 'Pay' && !results.length ? [{ tool: 'pay' }, { tool: 'pay' }] : 'Done.'
  const users = [1, 2].map(() => startServer({ store: postgresStore(url), tools, replies }).ada)
  const [ada] = users
  const chatId = await ada.newChat()
  const atBoth = (path, body) => users.map((user) => user.json('POST', `/api/ai/chats/${chatId}/${path}`, body))

  const { parts } = await ada.ask(chatId, 'Pay', { userMessageId: 'u1' })
  const approvals = parts.filter((part) => part.name === 'approval')
  const receipts = await Promise.all(approvals.flatMap(({ id }) => atBoth(`approvals/${id}`, { decision: 'approve' })))
  expect(receipts.map(({ status }) => status)).toEqual([200, 200, 200, 200])
  await (await ada.request('GET', `/api/ai/turns/${receipts.find(({ turn }) => turn).turn.asstId}/stream`)).text()
  const rows = await ada.rows(chatId)
  expect([rows.length, rows[1].content, execute.mock.calls.length]).toEqual([2, 'Done.', 2])

  await ada.ask(chatId, 'Edited', { userMessageId: 'u2', forks: 'u1' })
  const switches = await Promise.all(atBoth('branch', { messageId: 'u2', index: 0 }))
  expect(switches.map(({ status }) => status).sort()).toEqual([200, 404])
  expect(await ada.rows(chatId)).toEqual([{ ...rows[0], branch: { index: 0, count: 2 } }, rows[1]])
})

testFeaturesTogether(async () => postgresStore(await postgres.createDatabase()))
