import { APICallError, generateText } from 'ai'
import { LLM } from 'turnwire/models'
import { createDeepSpaceAI } from 'turnwire/server'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { ANSWER, CALL, KEYS, MODELS, runTurn, startHop } from './hop-support.js'

const HELLO = [{ role: 'user', content: [{ type: 'text', text: 'Hello' }] }]
const STALLS = { blocks: [{ text: 'It is a long story.' }], fault: { kind: 'stall', after: 0.6, onStall() {} } }
const silent = (_url, { signal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))
const failureOf = (model) =>
  LLM.generate({ request: LLM.request({ model, prompt: 'Hello' }), maxRetries: 0 }).catch((error) => error)

async function expectSettled(hop, flags) {
  await expect
    .poll(async () => (await hop.charges('ada')).map(({ metadata }) => metadata.estimated === true))
    .toEqual(flags)
  expect((await hop.ledger.balance('ada')).reserved_microcredits).toBe(0)
}

describe.each(['API_WORKER', 'API_WORKER_URL'])('over %s', (over) => {
  test('a stop in step 2 reaches the provider, and that step is charged once, as an estimate', async () => {
    const hop = await startHop({ over, answers: [CALL, STALLS] })
    const stop = new AbortController()
    await runTurn(hop.model(), {
      abortSignal: stop.signal,
      onPart: (part) => part.type === 'text-delta' && stop.abort(),
    })

    await expectSettled(hop, [false, true])
    expect(hop.sent[1].signal.aborted).toBe(true)
    expect((await hop.charges('ada'))[1].metadata.usage.output_tokens).toBeGreaterThan(0)
  })

  test('cancelling the stream stops the provider too', async () => {
    const hop = await startHop({ over, answers: [STALLS] })
    await (await hop.model().doStream({ prompt: HELLO })).stream.cancel()
    await expectSettled(hop, [true])
    expect(hop.sent[0].signal.aborted).toBe(true)
  })

  test('a call that is stopped before any output pays for its prompt', async () => {
    const hop = await startHop({ over, upstream: silent })
    const stop = new AbortController()
    const call = generateText({ model: hop.model(), prompt: 'Hello', abortSignal: stop.signal })
    await expect.poll(() => hop.sent).toHaveLength(1)
    stop.abort()

    await expect(call).rejects.toMatchObject({ name: 'AbortError' })
    await expectSettled(hop, [true])
  })

  test('closing the gateway ends a running call with an error, and charges it', async () => {
    const hop = await startHop({ over, answers: [STALLS] })
    const { error } = await runTurn(hop.model(), { onPart: (part) => part.type === 'text-delta' && hop.ai.close() })
    expect(error.cause.reason).toBe('Transport')
    await expectSettled(hop, [true])
  })
})

test('the AI SDK tries again after an overload, and only the answer is charged', async () => {
  const hop = await startHop({ answers: [{ status: 529 }, ANSWER] })
  expect((await runTurn(hop.model())).text).toBe('It is clear.')
  await expectSettled(hop, [false])
})

test.each([
  [429, 'Slow down.', { reason: 'RateLimit', retryable: true, retryAfterMs: 7000 }],
  [400, 'prompt is too long: 300000 tokens', { reason: 'ContextOverflow', retryable: false }],
  [401, `${KEYS.ANTHROPIC_API_KEY} is wrong`, { reason: 'Authentication', retryable: false }],
  [400, `Not with ${KEYS.ANTHROPIC_API_KEY}`, { reason: 'InvalidRequest', message: 'Not with [redacted]' }],
])("the provider's %i keeps its meaning and costs nothing: %s", async (status, message, expected) => {
  const upstream = async () =>
    Response.json({ type: 'error', error: { type: 'x', message } }, { status, headers: { 'retry-after': '7' } })
  const hop = await startHop({ upstream })
  expect(await failureOf(hop.model())).toMatchObject({ ...expected, status })

  const { error } = await runTurn(hop.model(), { maxRetries: 0 })
  expect(APICallError.isInstance(error)).toBe(true)
  expect(error).toMatchObject({
    statusCode: status,
    isRetryable: status === 429,
    responseHeaders: { 'retry-after': '7' },
  })
  expect(JSON.stringify([error, error.message, hop.logs])).not.toContain('key-of')
  expect(await hop.spent('ada')).toBe(0)
})

test.each([
  ['cut', 'Transport'],
  ['error', 'ProviderInternal'],
])(
  "a provider's stream that ends with a fault (%s) keeps its text, and is charged as an estimate",
  async (kind, reason) => {
    const hop = await startHop({ answers: [{ ...STALLS, fault: { kind, after: 0.6 } }] })
    const { text, error } = await runTurn(hop.model())
    expect(text).toMatch(/^It is/)
    expect(error.cause.reason).toBe(reason)
    await expectSettled(hop, [true])
  },
)

const events = (body) => new Response(body, { headers: { 'content-type': 'text/event-stream' } })

test.each([
  ['breaks off', () => events('data: {"type":"open"}\n\ndata: {"type":"te'), 'Transport'],
  ['is garbled', () => events('data: {"type":"open"}\n\ndata: oops\n\n'), 'InvalidProviderOutput'],
  ['never comes', () => Promise.reject(new TypeError('fetch failed')), 'Transport'],
  ["is a proxy's error page", () => new Response('<h1>Bad gateway</h1>', { status: 502 }), 'ProviderInternal'],
  ['is a web page', () => new Response('<h1>Welcome</h1>'), 'InvalidRequest'],
])("the call fails when the gateway's answer %s", async (_, fetch, reason) => {
  const model = createDeepSpaceAI({ API_WORKER: { fetch }, APP_OWNER_JWT: 'a' }, 'openai')(MODELS.openai)
  expect(await failureOf(model)).toMatchObject({ reason })
})

test.each([true, false])('a model that thinks in silence keeps its connection alive (stream: %s)', async (stream) => {
  const hop = await startHop({ upstream: silent })
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  onTestFinished(() => void vi.useRealTimers())
  const reader = (
    await hop.ada.request('language-model', { model: MODELS.openai, stream, prompt: HELLO })
  ).body.getReader()
  for (let beat = 0; beat < 8; beat++) {
    vi.advanceTimersByTime(15_000)
    expect(new TextDecoder().decode((await reader.read()).value)).toBe(': keep-alive\n\n')
  }
  await reader.cancel()
})
