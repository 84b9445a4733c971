import { createDeepSpaceAI, makeDefaultSummarizer } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { expect, onTestFinished, test, vi } from 'vitest'
import { startServer } from '../support/chat-server.js'
import { scratchFile } from '../support/scratch.js'
import { ANSWER, CALL, MODELS, startHop, tools } from './hop-support.js'

/** A chat server whose callers pay. `hops` holds the status of each of its requests to the gateway. */
function startChat(hop, { provider = 'anthropic', owner = undefined, ...options } = {}) {
  const hops = []
  async function fetch(request) {
    const response = await hop.ai.fetch(request)
    hops.push(response.status)
    return response
  }
  const env = { API_WORKER: { fetch }, APP_OWNER_JWT: owner }
  const model = ({ authToken }) => createDeepSpaceAI(env, provider, owner ? {} : { authToken })(MODELS[provider])
  return { ...startServer({ models: { model }, tools: () => tools, ...options }), hops }
}

async function errorOf(user) {
  const body = await (await user.post(await user.newChat(), 'Weather?')).text()
  return JSON.parse(/^data: (\{"type":"error".*)$/m.exec(body)[1]).errorText
}

test.each([
  ['anthropic', /"signature"/g],
  ['openai', /"item_reference","id":"rs_/g],
  ['cerebras', /"role":"assistant"/g],
])('a chat with %s goes on after a restart, with all that the model said', async (provider, replayed) => {
  const hop = await startHop({ answers: [CALL, ANSWER, ANSWER] })
  const file = scratchFile()
  const before = startChat(hop, { provider, store: sqliteStore(file) })
  const chatId = await before.ada.newChat()
  await before.ada.ask(chatId, 'Weather?')
  await before.server.close()

  const { ada } = startChat(hop, { provider, store: sqliteStore(file) })
  await ada.ask(chatId, 'Sure?')
  const answers = (await ada.rows(chatId)).filter((row) => row.role === 'assistant')
  expect(answers).toMatchObject(Array(2).fill({ status: 'complete', content: 'It is clear.' }))
  expect(JSON.stringify(hop.sent[2].body).match(replayed)).toHaveLength(2)
  expect(await hop.charges('ada')).toHaveLength(3)
})

test('a user with no credit is told so, and nothing is tried again', async () => {
  const { bob, hops } = startChat(await startHop())
  expect(await errorOf(bob)).toBe('Your credit is used up. Add credit to go on.')
  expect(hops).toEqual([402])
})

test("the owner's credit and token are not blamed on the user", async () => {
  const hop = await startHop()
  expect(await errorOf(startChat(hop, { owner: await hop.bob.token() }).ada)).toMatch(/^This app's credit is used up/)
  expect(await errorOf(startChat(hop, { owner: 'stale' }).ada)).toMatch(
    /^The gateway refused this server's APP_OWNER_JWT/,
  )
})

test("the provider's own 402 is not blamed on the user", async () => {
  const { ada } = startChat(await startHop({ answers: [{ status: 402 }] }))
  expect(await errorOf(ada)).toMatch(/^This server has used up its quota/)
})

test('a token that expires between two steps ends the turn with a word about the sign-in', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const hop = await startHop({ answers: [CALL] })
  const weather = { ...tools.weather, execute: () => void vi.setSystemTime(Date.now() + 3_601_000) }
  const { ada, hops } = startChat(hop, { tools: () => ({ weather }) })

  expect(await errorOf(ada)).toMatch(/^Your sign-in has expired/)
  expect(hops).toEqual([200, 401])
})

test('a history that the provider finds too long is summarised, at the expense of the owner, and sent again', async () => {
  const long = { blocks: [{ text: 'A long answer. '.repeat(100) }] }
  const hop = await startHop({ answers: Array(8).fill(long), contextWindow: 2000 })
  const { ada } = startChat(hop, { summarizer: makeDefaultSummarizer(hop.env), context: { minKept: 2 } })
  const chatId = await ada.newChat()
  for (let turn = 0; turn < 7; turn++) await ada.ask(chatId, 'Go on.')

  expect((await ada.rows(chatId)).at(-1).status).toBe('complete')
  expect(JSON.stringify(hop.sent.at(-1).body.system)).toContain('They talked')
  expect(await hop.charges('ada')).toHaveLength(7)
  expect((await hop.charges('owner'))[0].metadata.model).toBe('claude-haiku-4-5')
})

test("a tool gets the caller's token, and can show a file that the model is never sent", async () => {
  const hop = await startHop({ answers: [CALL, ANSWER] })
  const file = { url: 'data:image/png;base64,UElD', mediaType: 'image/png' }
  const tokens = []
  const { ada } = startChat(hop, {
    tools(_, { authToken, showFile }) {
      tokens.push(authToken)
      return { weather: { ...tools.weather, execute: () => showFile(file) } }
    },
  })
  const chatId = await ada.newChat()
  await ada.ask(chatId, 'Draw it.')
  await ada.ask(chatId, 'Thanks.')

  expect((await ada.rows(chatId))[1].parts).toContainEqual({ type: 'file', ...file })
  expect(JSON.stringify(hop.sent)).not.toContain('UElD')
  expect(JSON.parse(atob(tokens[0].split('.')[1])).sub).toBe('ada')
})
