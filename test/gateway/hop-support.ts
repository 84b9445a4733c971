import { jsonSchema, stepCountIs, streamText, tool } from 'ai'
import { Ledger, readyModels } from 'turnwire/gateway'
import { createDeepSpaceAI } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { onTestFinished } from 'vitest'
import { anthropic } from '../providers/stand-ins/anthropic.js'
import { openaiChat } from '../providers/stand-ins/openai-chat.js'
import { openaiResponses } from '../providers/stand-ins/openai-responses.js'
import { createStandIn } from '../providers/stand-ins/stand-in.js'
import { startGateway } from '../support/gateway.js'
import { serveOnLoopback } from '../support/loopback.js'

export const KEYS = {
  ANTHROPIC_API_KEY: 'key-of-anthropic',
  OPENAI_API_KEY: 'key-of-openai',
  CEREBRAS_API_KEY: 'key-of-cerebras',
}
export const MODELS = { anthropic: 'claude-sonnet-4-6', openai: 'gpt-5.4', cerebras: 'gpt-oss-120b' }
export const CREDIT = 10_000_000
export const tools = {
  weather: tool({ inputSchema: jsonSchema({ type: 'object' }), execute: () => ({ sky: 'clear' }) }),
}
export const CALL = { blocks: [{ reasoning: 'I should look.' }, { call: 'weather', input: '{"city":"Oslo"}' }] }
export const ANSWER = { blocks: [{ reasoning: 'Now I know.' }, { text: 'It is clear.' }] }

/**
 * A gateway with the ready providers and a ledger, before strict stand-ins that give `answers` in order, or before
 * `upstream`. `sent` holds the upstream requests. Ada and the owner have credit, and Bob has none.
 */
export async function startHop({
  answers = [],
  upstream = undefined,
  over = 'API_WORKER',
  contextWindow = undefined,
  prices = undefined,
  allowExtras = undefined,
  ...options
} = {}) {
  const left = [...answers]
  const standInOf = (protocol) => createStandIn(protocol, { script: () => left.shift() ?? {}, contextWindow })
  const standIns = {
    messages: standInOf(anthropic),
    responses: standInOf(openaiResponses),
    completions: standInOf(openaiChat),
  }
  const sent = []
  function fetch(url, init) {
    const { signal, body } = init
    sent.push({
      url: String(url),
      headers: Object.fromEntries(new Headers(init.headers)),
      body: JSON.parse(body),
      signal,
    })
    return (upstream ?? standIns[String(url).split('/').at(-1)].fetch)(url, init)
  }

  const store = sqliteStore(':memory:')
  onTestFinished(() => store.close())
  const ledger = new Ledger({ store })
  for (const user_id of ['ada', 'owner']) await ledger.credit({ user_id, amount_microcredits: CREDIT })
  const gateway = startGateway({
    store,
    balance: ledger,
    env: KEYS,
    models: readyModels({ fetch, prices, allowExtras }),
    ...options,
  })
  const env = {
    [over]: over === 'API_WORKER' ? gateway.ai : `${(await serveOnLoopback(gateway.ai.fetch)).url}/`,
    APP_OWNER_JWT: await gateway.as('owner').token(),
  }
  const authToken = await gateway.ada.token()
  return {
    ...gateway,
    env,
    authToken,
    ledger,
    sent,
    /** Ada pays for it. */
    model: (provider = 'anthropic') => createDeepSpaceAI(env, provider, { authToken })(MODELS[provider]),
    /** Oldest first. */
    charges: async (user) => (await ledger.history(user)).items.filter((entry) => entry.metadata?.usage).reverse(),
    spent: async (user) => CREDIT - (await ledger.balance(user)).available_microcredits,
  }
}

/** A whole tool loop of `streamText`. */
export async function runTurn(model, options = {}) {
  const result = streamText({ model, prompt: 'Weather?', tools, stopWhen: stepCountIs(6), onError() {}, ...options })
  const parts = []
  for await (const part of result.fullStream) {
    parts.push(part)
    options.onPart?.(part)
  }
  const text = parts.map((part) => (part.type === 'text-delta' ? part.text : '')).join('')
  return { result, parts, text, error: parts.find((part) => part.type === 'error')?.error }
}
