import { createAnthropic } from '@ai-sdk/anthropic'
import { createGoogleGenerativeAI } from '@ai-sdk/google'
import { createOpenAI } from '@ai-sdk/openai'
import { generateText } from 'ai'
import {
  aiChatSchemas,
  BUILT_IN_TOOLS,
  buildReadOnlyTools,
  buildSystemPrompt,
  buildTools,
  memoryStore,
} from 'turnwire/server'
import { describe, expect, it, vi } from 'vitest'
import { sign, withFailingWrites } from '../support/chat-server.js'
import { NOTES, startWorkspace } from './workspace.js'

const executor = async () => ({ success: true as const, data: {} })
const refusal = (words) => ({ success: false, error: expect.stringContaining(words) })

describe('tool sets', () => {
  it('hold the eight default tools, those of them that only read, or the named ones', () => {
    const reading = ['records_query', 'records_get', 'schema_list', 'schema_describe', 'user_current']
    expect(Object.keys(buildReadOnlyTools(executor))).toEqual(reading)
    expect(Object.keys(buildTools(executor)).sort()).toEqual(
      [...reading, 'records_create', 'records_update', 'records_delete'].sort(),
    )
    expect(Object.keys(buildTools(executor, ['yjs.setText']))).toEqual(['yjs_setText'])
    expect(() => buildTools(executor, ['yjs.set'])).toThrow('no tool "yjs.set"')
  })

  async function sentBy(modelOf, names = BUILT_IN_TOOLS.map(({ name }) => name)) {
    let body
    async function fetch(_url, init) {
      body = JSON.parse(init.body)
      throw new Error('Not sent.')
    }
    const call = generateText({
      model: modelOf({ apiKey: 'fake', fetch }),
      tools: buildTools(executor, names),
      prompt: 'Hi',
    })
    await expect(call).rejects.toThrow('Not sent.')
    return body.tools
  }

  it.each([
    ['Anthropic', (options) => createAnthropic(options)('claude-sonnet-4-6'), (tools) => tools],
    ['OpenAI Responses', (options) => createOpenAI(options).responses('gpt-5.4'), (tools) => tools],
    ['OpenAI Chat', (options) => createOpenAI(options).chat('gpt-5.4'), (tools) => tools.map((tool) => tool.function)],
    [
      'Gemini',
      (options) => createGoogleGenerativeAI(options)('gemini-2.5-pro'),
      (tools) => tools[0].functionDeclarations,
    ],
  ])('reach %s with plain names, and free-form objects left open', async (provider, modelOf, declarationsOf) => {
    const declarations = declarationsOf(await sentBy(modelOf))
    expect(declarations.filter(({ name }) => /^[a-zA-Z_]{1,64}$/.test(name))).toHaveLength(20)
    const create = declarations.find(({ name }) => name === 'records_create')
    const { data } = (create.parameters ?? create.parametersJsonSchema ?? create.input_schema).properties
    expect(data.type).toBe('object')
    // Gemini's `parameters` has no such keyword; its newer adapter sends JSON Schema.
    expect(data.additionalProperties).toBe(provider === 'Gemini' && create.parameters ? undefined : true)
    if (provider.startsWith('OpenAI')) expect(create.strict).toBe(false)
  })
})

it("describes the app's collections in the system prompt", () => {
  const prompt = buildSystemPrompt('Notebook', [...aiChatSchemas, NOTES])
  expect(prompt).toContain('assistant of Notebook')
  expect(prompt).toContain('- notes: body (text), slug (text), stars (number), userId (text, set by the server)')
  expect(prompt).not.toContain('ai-messages')
})

describe('input', () => {
  it('that does not fit reaches the client as an input error, and the model goes on', async () => {
    const { ada, calls } = startWorkspace({
      replies: [[{ tool: 'records_get', input: { collection: 'notes' } }], 'Sorry.'],
    })
    expect(await (await ada.post(await ada.newChat(), 'Go')).text()).toContain('"type":"tool-input-error"')
    expect(calls[1].results[0].result).toEqual(refusal('"recordId" is required'))
  })

  it.each([
    [{ collection: 4 }, '"collection" must be text'],
    [{ filter: {} }, 'no parameter "filter"'],
    [{ where: [] }, '"where" must be an object'],
    [{ where: { stars: { gt: 1 } } }, '"stars" must be a number'],
    [{ where: { colour: 'red' } }, 'no column "colour"'],
    [{ orderDir: 'up' }, 'asc or desc'],
    [{ limit: 0 }, 'at least 1'],
    [{ limit: 1.5 }, 'whole number'],
  ])('such as %j is refused with its cause', async (input, cause) => {
    const { run } = await startWorkspace().toolsOf('ada', 'member')
    expect(await run('records.query', { collection: 'notes', ...input })).toEqual(refusal(cause))
  })

  it('never makes the executor reject', async () => {
    const { run } = await startWorkspace().toolsOf('ada', 'member')
    expect(await run('constructor', {})).toEqual(refusal('no tool'))
    expect(await run('records.get', 'notes')).toEqual(refusal('must be an object'))
  })
})

describe('results', () => {
  it('hold 50 records unless told otherwise, and say that there are more', async () => {
    const { must } = await startWorkspace().toolsOf('ada', 'member')
    for (let stars = 0; stars <= 50; stars++) await must('records.create', { collection: 'notes', data: { stars } })
    expect(await must('records.query', { collection: 'notes', where: null })).toMatchObject({
      count: 50,
      hasMore: true,
    })
    const best = await must('records.query', { collection: 'notes', orderBy: 'stars', orderDir: 'desc', limit: 1 })
    expect(best.records).toMatchObject([{ data: { stars: 50 } }])
  })

  it('over the cap are a failure for a read, and still a success for a write', async () => {
    const { must, run } = await startWorkspace().toolsOf('ada', 'member')
    const created = await must('records.create', { collection: 'notes', data: { body: 'x'.repeat(40_000) } })
    expect(created).toEqual({ recordId: expect.any(String), truncated: true })
    expect(await run('records.get', { collection: 'notes', recordId: created.recordId })).toMatchObject(
      refusal('narrower'),
    )
  })

  it("of schema.describe tell the caller's rights, and no other role's", async () => {
    const { must } = await startWorkspace().toolsOf('ada', 'rater')
    const { columns, permissions } = await must('schema.describe', { collection: 'notes' })
    expect(permissions).toEqual({ read: true, create: false, update: true, delete: false })
    expect(columns.filter((column) => column.changeable).map(({ name }) => name)).toEqual(['stars'])
  })
})

it('stores any text under any key, within the limits', async () => {
  const { must, run } = await startWorkspace().toolsOf('ada')
  for (const entry of [
    { key: 'a/\0 😀', value: '\0\ud83d' },
    { key: '__proto__', value: 'x'.repeat(20_000) },
  ]) {
    await must('storage.write', entry)
    expect(await must('storage.read', { key: entry.key })).toEqual(entry)
  }
  expect(await must('storage.list', { prefix: 'a/' })).toEqual({ keys: ['a/\0 😀'] })
  expect(await run('storage.write', { key: 'k', value: 'é'.repeat(10_001) })).toEqual(refusal('20000 bytes'))
  expect(await run('storage.write', { key: 'k'.repeat(257), value: '' })).toEqual(refusal('256 characters'))
  for (let count = 2; count < 200; count++) await must('storage.write', { key: `k${count}`, value: '' })
  expect(await run('storage.write', { key: 'k', value: '' })).toEqual(refusal('200 keys'))
  await must('storage.write', { key: 'k2', value: 'A change needs no room.' })
})

describe('users', () => {
  const visit = async ({ ada }, claims) =>
    ada.request('GET', '/api/ai/models', undefined, { headers: { authorization: `Bearer ${await sign(claims)}` } })

  it('are listed by id and latest name alone, and cost nothing while unchanged', async () => {
    const workspace = startWorkspace()
    for (const name of ['Bob', 'Robert'])
      await visit(workspace, { sub: 'bob', name, role: 'admin', email: 'bob@chat.test' })
    const uses = [vi.spyOn(workspace.store, 'list'), vi.spyOn(workspace.store, 'transaction')]
    for (const name of ['Robert', undefined]) await visit(workspace, { sub: 'bob', name })
    for (const use of uses) expect(use).not.toHaveBeenCalled()
    const { must } = await workspace.toolsOf('ada')
    expect((await must('user.list')).users).toEqual([{ userId: 'bob', name: 'Robert' }, { userId: 'ada' }])
  })

  it('are served when noting them fails, and noted at their next request', async () => {
    let isFailing = true
    const workspace = startWorkspace({ store: withFailingWrites(memoryStore(), () => isFailing) })
    expect((await visit(workspace, { sub: 'bob' })).status).toBe(200)
    isFailing = false
    await visit(workspace, { sub: 'bob' })
    expect(await workspace.store.list('_users')).toHaveLength(1)
  })
})
