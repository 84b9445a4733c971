// Where `ai` 6 and 7 differ. `npm run test:ai7` runs this with 7, and with the newest providers as the app's own.
import { createAnthropic } from '@ai-sdk/anthropic'
import { generateText, jsonSchema, tool } from 'ai'
import { mockModel } from 'turnwire/mock'
import { Anthropic, Google, LLM, stepCountIs } from 'turnwire/models'
import { createDeepSpaceAI } from 'turnwire/server'
import { expect, onTestFinished, test } from 'vitest'
import { startHop } from '../gateway/hop-support.js'
import { anthropic } from '../providers/stand-ins/anthropic.js'
import { createStandIn } from '../providers/stand-ins/stand-in.js'
import { startServer } from '../support/chat-server.js'
import { providerWith } from '../support/gateway.js'
import { frame } from '../support/recordings.js'

const IS_7 = process.env.EXPECTED_AI_VERSION === '7'
const PNG = 'iVBORw0KGgo='
const CLAUDE = 'claude-sonnet-4-6'
const LOOK = { blocks: [{ call: 'look', input: '{}' }] }
const ANSWER = { blocks: [{ text: 'A cat.' }] }
const settings = (fetch) => ({ apiKey: 'fake-key', baseURL: 'http://127.0.0.1/v1', fetch })
const CLAUDES = [
  ["the app's provider", (fetch) => createAnthropic(settings(fetch))(CLAUDE)],
  ['our facade', (fetch) => Anthropic.configure(settings(fetch)).model(CLAUDE)],
]
const question = { role: 'user', content: [{ type: 'file', mediaType: 'image/png', data: PNG }] }

function lookAt(item) {
  const toModelOutput = () => ({ type: 'content', value: [item] })
  return { look: tool({ inputSchema: jsonSchema({ type: 'object' }), execute: () => 'seen', toModelOutput }) }
}
const picture = IS_7
  ? { type: 'file', mediaType: 'image/png', data: { type: 'data', data: Buffer.from(PNG, 'base64') } }
  : { type: 'image-data', mediaType: 'image/png', data: PNG }

function standIn(...answers) {
  const { fetch } = createStandIn(anthropic, { script: () => answers.shift() ?? ANSWER })
  const bodies = []
  return {
    bodies,
    fetch(url, init) {
      bodies.push(init.body)
      return fetch(url, init)
    },
  }
}

test('the expected versions are the ones loaded', async () => {
  const steps = []
  await LLM.generate({
    request: LLM.request({ model: mockModel({ replies: ['Hi'] }), prompt: 'Hi' }),
    prepareStep: (given) => void steps.push(given),
  })
  expect('initialMessages' in steps[0]).toBe(IS_7)
  expect(createAnthropic(settings())(CLAUDE).specificationVersion).toBe(IS_7 ? 'v4' : 'v3')
})

test.each(CLAUDES)("with %s, a tool's picture reaches the model in this turn and the next", async (_, modelOf) => {
  const warnings = []
  globalThis.AI_SDK_LOG_WARNINGS = (logged) => warnings.push(...logged.warnings)
  onTestFinished(() => void delete globalThis.AI_SDK_LOG_WARNINGS)
  const { fetch, bodies } = standIn(LOOK)
  const { ada } = startServer({ models: { claude: modelOf(fetch) }, system: 'Be brief.', tools: () => lookAt(picture) })
  const chatId = await ada.newChat()
  const wire = await (await ada.post(chatId, 'What is this?')).text()
  expect(await ada.ask(chatId, 'Sure?')).toMatchObject({ status: 'done' })

  const image = `"source":{"type":"base64","media_type":"image/png","data":"${PNG}"}`
  expect(bodies.map((body) => body.includes(image))).toEqual([false, true, true])
  expect(wire).toContain('"text-delta"')
  expect(wire).not.toContain('"custom"')
  expect(warnings).toEqual([])
})

test.runIf(IS_7)("a link in a tool's result is still one in the next turn", async () => {
  const url = new URL('https://pictures.test/cat.png')
  const { fetch, bodies } = standIn(LOOK)
  const tools = () => lookAt({ type: 'file', mediaType: 'image/png', data: { type: 'url', url } })
  const { ada } = startServer({ models: { claude: createAnthropic(settings(fetch))(CLAUDE) }, tools })
  const chatId = await ada.newChat()
  await ada.ask(chatId, 'What is this?')
  expect(await ada.ask(chatId, 'Sure?')).toMatchObject({ status: 'done' })
  expect(bodies[2]).toContain(`{"type":"url","url":"${url}"}`)
})

test("files pass both ways through a facade over the app's Google package", async () => {
  const parts = [{ inlineData: { mimeType: 'image/png', data: PNG } }]
  const sent = []
  async function fetch(_url, { body }) {
    sent.push(JSON.parse(body))
    return Response.json({ candidates: [{ content: { role: 'model', parts }, finishReason: 'STOP' }] })
  }
  const model = Google.configure(settings(fetch)).model('gemini-2.5-flash')
  const { files } = await generateText({ model, messages: [question] })
  expect(sent[0].contents[0].parts).toEqual(parts)
  expect(files.map((file) => file.base64)).toEqual([PNG])
})

test("the gateway relays a call with pictures to a model of the app's provider", async () => {
  const { fetch, bodies } = standIn(LOOK)
  const provider = providerWith({ languageModel: () => createAnthropic(settings(fetch))(CLAUDE) })
  const hop = await startHop({ models: [provider.model({ id: CLAUDE, name: 'Claude' })] })
  const request = LLM.request({ model: createDeepSpaceAI(hop.env, 'anthropic')(CLAUDE), messages: [question] })
  const { text, response } = await LLM.generate({ request, tools: lookAt(picture), stopWhen: stepCountIs(2) })

  expect(text).toBe('A cat.')
  expect(response.messages.map(({ role }) => role)).toEqual(['assistant', 'tool', 'assistant'])
  expect(bodies.map((body) => body.split(`"data":"${PNG}"`).length - 1)).toEqual([1, 2])
})

test.each(CLAUDES)('with %s, keep-alives are no output: an overload after one is retried', async (_, modelOf) => {
  const overloaded = [
    { type: 'message_start', message: { id: 'm', usage: { input_tokens: 1 } } },
    { type: 'ping' },
    { type: 'error', error: { type: 'overloaded_error', message: 'Overloaded' } },
  ]
  const headers = { 'content-type': 'text/event-stream', 'retry-after': '0' }
  const first = [new Response(frame(overloaded).join(''), { headers })]
  const { fetch } = standIn()
  const model = modelOf(async (url, init) => first.shift() ?? fetch(url, init))
  expect(await LLM.generate({ request: LLM.request({ model, prompt: 'Hi' }) })).toMatchObject({ text: 'A cat.' })
})
