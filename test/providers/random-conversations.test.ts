import { setImmediate } from 'node:timers/promises'
import { defaultSettingsMiddleware, wrapLanguageModel } from 'ai'
import { sqliteStore } from 'turnwire/sqlite'
import { expect, test } from 'vitest'
import { startServer } from '../support/chat-server.js'
import { scratchFile } from '../support/scratch.js'
import { createDice, createScript, HALF_AN_EMOJI, SCRIPTED } from './random-script.js'
import { anthropic } from './stand-ins/anthropic.js'
import { firstCallsOfTurn, gemini, UNSIGNED } from './stand-ins/gemini.js'
import { openaiChat } from './stand-ins/openai-chat.js'
import { openaiResponses } from './stand-ins/openai-responses.js'
import { createStandIn, hasLoneSurrogate } from './stand-ins/stand-in.js'

/** `CONVERSATIONS=1000` runs longer and prints the counts; `FIRST_SEED=7 CONVERSATIONS=1` repeats one. */
const USUAL = 24
const CONVERSATIONS = Number(process.env.CONVERSATIONS ?? USUAL)
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1)
const TURNS = 12
const CONTEXT_WINDOW = 10_000

const PROTOCOLS = { anthropic, openaiResponses, openaiChat, gemini }
const SITUATIONS = [
  ...SCRIPTED,
  ...Object.keys(PROTOCOLS).flatMap((name) => [`${name}: request`, `${name}: summary`]),
  ...['anthropic', 'openaiResponses', 'gemini'].map((name) => `${name}: signed replay`),
  ...['complete', 'error', 'stopped'].map((status) => `stored as ${status}`),
  ...['stop in reasoning', 'stop in text', 'replaced', 'restart', 'change of model', 'change of provider'],
  ...['reasoning sent', 'reasoning withheld', 'summary before a turn', 'history over the window'],
  ...['prune-tool-results', 'prune-reasoning', 'summarize'],
]

const counts: Record<string, number> = {}
const count = (situation) => {
  counts[situation] = (counts[situation] ?? 0) + 1
}

function modelsOf(standIns, store) {
  const middleware = defaultSettingsMiddleware({ settings: { providerOptions: { openai: { store } } } })
  return {
    'anthropic/sonnet': standIns.anthropic.model(),
    'anthropic/haiku': standIns.anthropic.model('claude-haiku-4-5'),
    'openai/responses': wrapLanguageModel({ model: standIns.openaiResponses.model(), middleware }),
    'openai/mini': wrapLanguageModel({ model: standIns.openaiResponses.model('gpt-5.4-mini'), middleware }),
    'openai/chat': standIns.openaiChat.model(),
    'google/pro': standIns.gemini.model(),
    'google/flash': standIns.gemini.model('gemini-3-flash-preview'),
  }
}

async function converse(seed) {
  const dice = createDice(seed)
  let hung = () => {}
  const { script, tools } = createScript(dice, count, () => hung())
  const standIns = Object.fromEntries(
    Object.entries(PROTOCOLS).map(([name, protocol]) => [
      name,
      createStandIn(protocol, { script, contextWindow: CONTEXT_WINDOW }),
    ]),
  )
  const models = modelsOf(standIns, dice.chance(0.5))
  const file = scratchFile()
  const start = () => {
    const sendReasoning = dice.chance(0.5)
    count(sendReasoning ? 'reasoning sent' : 'reasoning withheld')
    return startServer({
      store: sqliteStore(file),
      models,
      sendReasoning,
      system: dice.pick([undefined, 'Be brief.']),
      tools: () => tools,
      maxSteps: 6,
      context: { contextBudget: dice.pick([2000, 6000, 12_000]), keepRecentToolResults: dice.pick([0, 2]), minKept: 2 },
      compaction: { contextWindow: dice.pick([1200, 3000]), keepRecentSteps: dice.pick([1, 2]) },
    })
  }

  let { server, ada } = start()
  const chatId = await ada.newChat()
  let modelId = dice.pick(Object.keys(models))
  let rows = []
  for (let turn = 0; turn < TURNS; turn++) {
    if (dice.chance(0.15)) {
      await server.close()
      ;({ server, ada } = start())
      count('restart')
    }
    const previous = modelId
    if (dice.chance(0.35)) modelId = dice.pick(Object.keys(models))
    if (turn > 0 && modelId !== previous) {
      count(modelId.split('/')[0] === previous.split('/')[0] ? 'change of model' : 'change of provider')
    }
    const last = rows.at(-1)
    const canRetry = last && last.status !== 'complete' && !last.parts.some((part) => part.type === 'tool-invocation')
    const replaces = canRetry && dice.chance(0.7) ? last.recordId : undefined
    const hanging = new Promise((resolve) => {
      hung = resolve
    })
    const question = dice.pick(['Go on.', `Half ${HALF_AN_EMOJI}`, 'A long question. '.repeat(60)])
    await finishTurn(ada, await ada.post(chatId, question, { modelId, replaces }), hanging)
    rows = await ada.rows(chatId)
    if (replaces && !rows.some((row) => row.recordId === replaces)) count('replaced')
    if (rows.at(-1)?.recordId !== last?.recordId) count(`stored as ${rows.at(-1).status}`)
  }
  if (JSON.stringify((await ada.list('ai-chats')).records ?? '').includes('They talked')) count('summary before a turn')
  if (JSON.stringify(rows.map((row) => row.parts)).length > CONTEXT_WINDOW * 4) count('history over the window')
  await server.close()
  return standIns
}

/** Reads a turn to its end, and stops it if it hangs. */
async function finishTurn(user, response, hanging) {
  expect(response.status).toBe(200)
  const body = response.text()
  if (await Promise.race([body.then(() => false), hanging.then(() => true)])) {
    // Streams run on microtasks, so by the next macrotask all that was sent has been read.
    await setImmediate()
    await user.json('POST', `/api/ai/turns/${response.headers.get('x-asst-id')}/stop`)
  }
  const chunks = [...(await body).matchAll(/^data: (\{.*)$/gm)].map(([, json]) => JSON.parse(json))
  for (const { type, data } of chunks) if (type === 'data-compaction') count(data.layer)
  const [before, end] = chunks
    .map((chunk) => chunk.type)
    .filter((type) => type !== 'data-thought')
    .slice(-2)
  if (end === 'abort' && before.endsWith('-delta')) count(`stop in ${before.replace('-delta', '')}`)
  count('turn')
}

const seeds = Array.from({ length: CONVERSATIONS }, (_, at) => FIRST_SEED + at)

test.each(seeds)('no provider refuses a request of random conversation %i', { timeout: 30_000 }, async (seed) => {
  const standIns = await converse(seed)
  for (const [name, { requests, refusals }] of Object.entries(standIns)) {
    for (const { body, streams } of requests) {
      count(`${name}: ${streams ? 'request' : 'summary'}`)
      if (/signed|item_reference/.test(JSON.stringify(body))) count(`${name}: signed replay`)
    }
    expect(refusals[0]?.message, `${name} was sent ${JSON.stringify(refusals[0]?.body)}`).toBeUndefined()
    // Only Anthropic is known to refuse these, but they are no text for anyone.
    expect(requests.filter(hasLoneSurrogate)).toEqual([])
  }
  // The adapter hides a lost signature from Gemini's check, so no refusal would show it.
  const calls = standIns.gemini.requests.flatMap(({ body }) => firstCallsOfTurn(body.contents))
  expect(calls.filter((call) => call.thoughtSignature === UNSIGNED)).toEqual([])
})

test.skipIf(CONVERSATIONS < USUAL)('the conversations reach every situation that they are meant to', () => {
  if (process.env.CONVERSATIONS) process.stdout.write(`${JSON.stringify(counts)}\n`)
  expect(SITUATIONS.filter((situation) => !counts[situation])).toEqual([])
})
