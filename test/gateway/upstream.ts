import { createOpenAICompatible } from '@ai-sdk/openai-compatible'
import OpenAI from 'openai'
import { normalizeAIUsage } from 'turnwire/gateway'
import { providerWith, startGateway } from '../support/gateway.js'
import { serveOnLoopback } from '../support/loopback.js'
import { sse, streamResponse } from '../support/sse.js'

export const KEY = 'fake/upstream-0123456789'
export const USAGE = { prompt_tokens: 1000, completion_tokens: 7, prompt_tokens_details: { cached_tokens: 900 } }
export const TOKENS = { input_tokens: 100, cached_tokens: 900, output_tokens: 7 }
export const HELLO = [{ role: 'user', content: 'Hello' }]

export const chunk = (delta, finish_reason = null) => ({ id: 'c1', choices: [{ index: 0, delta, finish_reason }] })

export function completion(message, more = { usage: USAGE }) {
  const finish_reason = message.tool_calls ? 'tool_calls' : 'stop'
  return { id: 'c1', choices: [{ index: 0, message: { role: 'assistant', ...message }, finish_reason }], ...more }
}

/** "Hi there", streamed or not as the request asks. */
export function greet({ stream }) {
  if (!stream) return Response.json(completion({ content: 'Hi there' }))
  const chunks = [chunk({ role: 'assistant', content: 'Hi' }), chunk({ content: ' there' }, 'stop')]
  return streamResponse([sse(...chunks), sse({ id: 'c1', choices: [], usage: USAGE }, '[DONE]')])
}

/** A stream that gives `first` and then stays open. */
export const stalled = (first) => streamResponse([first], { end: () => new Promise(() => {}) })

/** A balance that lists its lines, and a `bill` that notes the tokens in them. */
export function countingBalance() {
  const lines = []
  const bill = (ctx, output) => ({ amount_microcredits: 5, note: ctx.variant.id, metadata: normalizeAIUsage(output) })
  return { lines, bill, balance: { charge: (line) => void lines.push(line) } }
}

/** A gateway with the model `chat`, in front of an OpenAI-compatible server on loopback. */
export async function startWithUpstream(answer = greet, { methods = {}, ...options } = {}) {
  const requests = []
  const { url, server } = await serveOnLoopback(async (request) => {
    const text = await request.text()
    const body = JSON.parse(text)
    requests.push({ request, text, body, headers: Object.fromEntries(request.headers) })
    return answer(body, request)
  })
  const hangUps = []
  server.on('request', (_, response) => response.on('close', () => response.writableFinished || hangUps.push(response)))
  const { lines, bill, balance } = countingBalance()
  const provider = providerWith(
    { bill, createClient: (given) => createOpenAICompatible({ name: 'test', ...given }), ...methods },
    { envKey: 'TEST_KEY', baseURL: `${url}/v1/`, passthroughModel: 'upstream-chat' },
  )
  const models = [provider.model({ id: 'chat', name: 'Chat' })]
  const gateway = startGateway({ models, env: { TEST_KEY: KEY }, balance, ...options })
  /** The official client, over HTTP. */
  async function openai(apiKey = undefined) {
    const served = await serveOnLoopback(gateway.ai.fetch)
    return new OpenAI({ baseURL: `${served.url}/v1/ai`, apiKey: apiKey ?? (await gateway.ada.token()), maxRetries: 0 })
  }
  return { ...gateway, requests, hangUps, lines, openai, url, server }
}
