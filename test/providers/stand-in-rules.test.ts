import { generateText, streamText } from 'ai'
import { describe, expect, test } from 'vitest'
import { anthropic } from './stand-ins/anthropic.js'
import { gemini } from './stand-ins/gemini.js'
import { openaiChat } from './stand-ins/openai-chat.js'
import { openaiResponses } from './stand-ins/openai-responses.js'
import { createStandIn } from './stand-ins/stand-in.js'

const blocks = [{ reasoning: 'Hm.' }, { text: 'Looking.' }, { call: 'look', input: '{}', id: 'a' }]
const LONG = 'word '.repeat(2000)

/**
 * Each case spoils, in one way, a request that the stand-in accepts: the one that answers the call in `blocks`. A case
 * is what is wrong, a part of the refusal, and the change to the request's list of messages, its first tool, or its body.
 */
function describeRules(protocol, validRequest, cases) {
  async function send(spoil, failures = []) {
    const answers = [{ blocks }, ...failures]
    const standIn = createStandIn(protocol, { script: () => answers.shift() ?? { blocks }, contextWindow: 1000 })
    const post = (body) => standIn.fetch('https://provider.test', { body: JSON.stringify(body) })
    const result = streamText({ model: standIn.model(), prompt: 'Hi' })
    const content = (await result.content).filter(({ type }) => type !== 'custom')
    const body = validRequest(JSON.stringify(content).match(/(signed|rs_|msg_)[a-zA-Z]+\d+/g))
    spoil(body.messages ?? body.input ?? body.contents, body.tools[0], body)
    for (const _ of failures) await post({ ...body, stream: true })
    return post(body)
  }

  describe(`the stand-in ${protocol.name}`, () => {
    test('accepts a valid request', async () => {
      expect((await send(() => {})).status).toBe(200)
    })
    test('accepts it again after a response that failed at once', async () => {
      const failed = { blocks, fault: { kind: 'error', after: 0 } }
      expect((await send(() => {}, [failed])).status).toBe(200)
    })
    test('answers through the real adapter, streaming or not', async () => {
      const model = createStandIn(protocol).model()
      expect(await streamText({ model, prompt: 'Hi' }).text).toBe('Noted.')
      expect((await generateText({ model, prompt: 'Hi' })).text).toContain('They talked')
    })
    test.each(cases)('refuses %s', async (_, refusal, spoil) => {
      const response = await send(spoil)
      expect(response.status).toBe(400)
      expect((await response.json()).error.message).toContain(refusal)
    })
  })
}

const set = Object.assign
const text = (text) => ({ type: 'text', text })
const search = { type: 'server_tool_use', id: 'srvtoolu_1', name: 'web_search', input: {} }
const found = { type: 'web_search_tool_result', tool_use_id: 'srvtoolu_1', content: [] }
const earlier = (block) => (m) => m.splice(1, 0, { role: 'assistant', content: [block] }, m[0])

describeRules(
  anthropic,
  ([signature]) => ({
    tools: [{ name: 'look', input_schema: { type: 'object' } }],
    messages: [
      { role: 'user', content: 'Hi' },
      {
        role: 'assistant',
        content: [
          { type: 'thinking', thinking: 'Hm.', signature },
          { type: 'tool_use', id: 'a', name: 'look', input: {} },
        ],
      },
      { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a', content: 'ok' }] },
    ],
  }),
  [
    ['an assistant message first', 'first message', (m) => m.shift()],
    ['an assistant message last', 'must end with', (m) => m.push({ role: 'assistant', content: 'So' })],
    ['an empty user message', 'non-empty', (m) => set(m[0], { content: [] })],
    ['blank text', 'non-whitespace', earlier(text(' \n'))],
    ['half an emoji', 'surrogate', earlier(text('\ud83d'))],
    ['a call without its result', 'without `tool_result`', (m) => set(m[2], { content: 'Go on' })],
    ['text before a result', 'without `tool_result`', (m) => m[2].content.unshift(text('Here'))],
    ['a result without its call', 'unexpected', (m) => m.splice(1, 1)],
    ['two results for a call', 'single result', (m) => m.push(m[2])],
    ['an id used twice', 'must be unique', (m) => m.push(m[1], m[2])],
    ['a malformed id', 'tool_use.id', (m) => set(m[1].content[1], { id: 'a:0' })],
    ['a malformed name in a call', 'name: String should match', (m) => set(m[1].content[1], { name: 'a.b' })],
    ['a long name in a call', 'at most 200', (m) => set(m[1].content[1], { name: 'a'.repeat(201) })],
    ['input that is no object', 'an object', (m) => set(m[1].content[1], { input: [] })],
    ['an empty error', 'is_error', (m) => set(m[2].content[0], { is_error: true, content: '' })],
    ['a foreign signature', 'Invalid `signature`', (m) => set(m[1].content[0], { signature: 'other' })],
    ['altered thinking', 'Invalid `signature`', (m) => set(m[1].content[0], { thinking: 'Hm' })],
    ['a tool loop without its thinking', 'cannot be modified', (m) => m[1].content.shift()],
    ['a message that ends in thinking', 'final block', (m) => m[1].content.reverse()],
    ['a server tool without its result', 'without a corresponding', earlier(search)],
    ['a server result without its call', '`server_tool_use` block before', earlier(found)],
    ["another provider's server tool", 'server_tool_use.id', earlier({ ...search, id: 'ws_1' })],
    ['a result for code with no container', 'container_id', (m) => set(m[1].content[1], { caller: { tool_id: 'a' } })],
    ['a malformed tool name', 'tools.name', (_, tool) => set(tool, { name: 'a.b' })],
    ['two tools of one name', 'names must be unique', (_, tool, body) => body.tools.push(tool)],
    ['a schema that is no object', "be 'object'", (_, tool) => set(tool, { input_schema: {} })],
    ['a union as a schema', 'top level', (_, tool) => set(tool.input_schema, { anyOf: [] })],
    ['more than its window', 'too long', earlier(text(LONG))],
  ],
)

describeRules(
  openaiResponses,
  (ids) => ({
    tools: [{ type: 'function', name: 'look', parameters: { type: 'object' } }],
    input: [
      { role: 'user', content: 'Hi' },
      { type: 'item_reference', id: ids.find((id) => id.startsWith('rs_')) },
      { type: 'item_reference', id: ids.find((id) => id.startsWith('msg_')) },
      { type: 'function_call', call_id: 'a', name: 'look', arguments: '{}' },
      { type: 'function_call_output', call_id: 'a', output: 'ok' },
    ],
  }),
  [
    ['reasoning without its following item', 'required following item', (m) => m.splice(2, 1)],
    ['an item without its reasoning', "required 'reasoning' item", (m) => m.splice(1, 1)],
    ['an unknown reference', 'not found', (m) => set(m[1], { id: 'rs_other' })],
    ['a reference when nothing is stored', 'not found', (_, __, body) => set(body, { store: false })],
    ['an item sent twice', 'Duplicate item', (m) => m.push(m[2])],
    ['foreign encrypted reasoning', 'verified', (m) => set(m[1], { type: 'reasoning', encrypted_content: 'other' })],
    ['a call without its output', 'No tool output', (m) => m.pop()],
    ['an output without its call', 'No tool call', (m) => m.splice(3, 1)],
    ['an output with no value', "'output'", (m) => set(m[4], { output: undefined })],
    ['a long id', 'length 64', (m) => set(m[3], { call_id: 'a'.repeat(65) })],
    ['an empty id', 'empty string', (m) => set(m[3], { call_id: '' })],
    ['a malformed name in a call', 'pattern', (m) => set(m[3], { name: 'a.b' })],
    ['a long name in a call', 'length 128', (m) => set(m[3], { name: 'a'.repeat(129) })],
    ['arguments that are no string', 'expected a string', (m) => set(m[3], { arguments: {} })],
    ['a malformed tool name', 'pattern', (_, tool) => set(tool, { name: 'a.b' })],
    ['a schema that is no object', 'Invalid schema', (_, tool) => set(tool, { parameters: { type: 'string' } })],
    ['more than its window', 'context window', (m) => set(m[0], { content: LONG })],
  ],
)

test('the stand-in openaiResponses refuses a reference to an item of a response that was cut', async () => {
  const standIn = createStandIn(openaiResponses, { script: () => ({ blocks, fault: { kind: 'cut', after: 0.9 } }) })
  const post = (input) => standIn.fetch('https://provider.test', { body: JSON.stringify({ input, stream: true }) })
  const [id] = (await (await post([])).text()).match(/rs_\w+/)
  expect(await (await post([{ type: 'item_reference', id }])).text()).toContain('not found')
})

describeRules(
  openaiChat,
  () => ({
    tools: [{ type: 'function', function: { name: 'look', parameters: { type: 'object' } } }],
    messages: [
      { role: 'user', content: 'Hi' },
      { role: 'assistant', tool_calls: [{ id: 'a', type: 'function', function: { name: 'look', arguments: '{}' } }] },
      { role: 'tool', tool_call_id: 'a', content: 'ok' },
    ],
  }),
  [
    ['no messages', "'messages': empty", (m) => m.splice(0)],
    ['a call without its result', 'must be followed', (m) => m.pop()],
    ['a message between a call and its result', 'must be followed', (m) => m.splice(2, 0, m[0])],
    ['a result without its call', 'must be a response', (m) => m.splice(1, 1)],
    ['an id used twice in a message', 'Duplicate', (m) => m[1].tool_calls.push(m[1].tool_calls[0])],
    ['an empty list of calls', "'tool_calls': empty", (m) => set(m[1], { tool_calls: [] })],
    ['a message with no content', 'got null', (m) => set(m[2], { content: undefined })],
    ['a long id', 'length 40', (m) => set(m[1].tool_calls[0], { id: 'a'.repeat(41) })],
    ['a malformed name in a call', 'pattern', (m) => set(m[1].tool_calls[0].function, { name: 'a.b' })],
    ['arguments that are no string', 'a string', (m) => set(m[1].tool_calls[0].function, { arguments: {} })],
    ['a long tool name', 'length 64', (_, tool) => set(tool.function, { name: 'a'.repeat(65) })],
    ['a union as a schema', 'Invalid schema', (_, tool) => set(tool.function.parameters, { anyOf: [] })],
    ['more than its window', 'context length', (m) => set(m[0], { content: LONG })],
  ],
)

describeRules(
  gemini,
  ([thoughtSignature]) => ({
    tools: [{ functionDeclarations: [{ name: 'look', parametersJsonSchema: { type: 'object' } }] }],
    contents: [
      { role: 'user', parts: [{ text: 'Hi' }] },
      { role: 'model', parts: [{ functionCall: { name: 'look', args: {} }, thoughtSignature }] },
      { role: 'user', parts: [{ functionResponse: { name: 'look', response: {} } }] },
    ],
  }),
  [
    ['no contents', 'not specified', (m) => m.splice(0)],
    ['a turn with no parts', 'must not be empty', (m) => m[0].parts.pop()],
    ['empty text', 'text parameter', (m) => set(m[0].parts[0], { text: '' })],
    ['a call that follows no user turn', 'call turn comes immediately', (m) => m.shift()],
    ['a response without its call', 'response turn comes immediately', (m) => m.splice(1, 1)],
    ['fewer responses than calls', 'number of function response', (m) => m[1].parts.push(m[1].parts[0])],
    ['a call without its signature', 'missing a thought', (m) => set(m[1].parts[0], { thoughtSignature: undefined })],
    ['a foreign signature', 'Corrupted', (m) => set(m[1].parts[0], { thoughtSignature: 'other' })],
    ['a call with no name', 'Name cannot', (m) => set(m[1].parts[0].functionCall, { name: '' })],
    ['arguments that are no object', 'args', (m) => set(m[1].parts[0].functionCall, { args: '{}' })],
    ['a response that is no object', '.response', (m) => set(m[2].parts[0].functionResponse, { response: 'ok' })],
    ['a malformed tool name', 'function name', (_, tool) => set(tool.functionDeclarations[0], { name: '1st' })],
    [
      'a schema that is no object',
      'OBJECT',
      (_, tool) => set(tool.functionDeclarations[0], { parametersJsonSchema: {} }),
    ],
    ['more than its window', 'exceeds', (m) => set(m[0].parts[0], { text: LONG })],
  ],
)
