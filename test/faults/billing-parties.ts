import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished } from 'vitest'
import { PATIENCE } from './server-process.js'

const SCRIPT = fileURLToPath(new URL('billing-gateway.mjs', import.meta.url))
/** Ten tokens, by the gateway's estimate. */
const OPENING = 'word'.repeat(10)

export async function startGatewayProcess(db, upstream) {
  const child = spawn(process.execPath, [SCRIPT, db, upstream], { env: {} })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data))
  const ended = once(child, 'close')
  const gateway = {
    killed: false,
    printed: (kind) => [...output.matchAll(new RegExp(`^${kind} (.*)\n`, 'gm'))].map(([, text]) => text),
    async kill() {
      gateway.killed = true
      child.kill('SIGKILL')
      await ended
    },
  }
  onTestFinished(gateway.kill)
  await expect.poll(() => output, PATIENCE).toMatch(/^url .*\n/m)
  return Object.assign(gateway, { url: gateway.printed('url')[0] })
}

/** An OpenAI-compatible API on loopback that gives each call its fate. It waits where the caller is to act. */
export async function startUpstream(calls) {
  const server = createServer(async (request, response) => {
    const body = await json(request).catch(() => undefined)
    if (!body) return
    const call = calls.find(({ name }) => name === body.messages[0].content)
    const send = (chunk) => response.write(`data: ${JSON.stringify({ id: 'c', ...chunk })}\n\n`)
    const { cached, output } = call
    const usage = { prompt_tokens: 100, prompt_tokens_details: { cached_tokens: cached }, completion_tokens: output }
    const status = call.fate === 'fails' ? 400 : 200
    call.reachedUpstream = true
    call.breakUpstream = () => response.destroy()
    response.writeHead(status, {
      'content-type': body.stream && status === 200 ? 'text/event-stream' : 'application/json',
    })
    if (call.fate === 'fails') return response.end('{"error":{"message":"No."}}')
    if (!body.stream) {
      if (call.fate === 'aborted') return call.abort.abort()
      if (call.fate === 'breaks') return response.destroy()
      const choice = { index: 0, message: { role: 'assistant', content: OPENING }, finish_reason: 'stop' }
      return response.end(JSON.stringify({ id: 'c', choices: [choice], usage }))
    }
    send({ choices: [{ index: 0, delta: { role: 'assistant', content: OPENING } }] })
    if (call.fate !== 'succeeds') return
    send({ choices: [{ index: 0, delta: {}, finish_reason: 'stop' }], usage })
    response.end('data: [DONE]\n\n')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}/v1`
}

/** Makes the call as its user would, and notes on it what that user saw. */
export async function makeCall(gateway, call) {
  const { name, route, fate, user, abort } = call
  const input =
    route === 'chat/completions'
      ? { messages: [{ role: 'user', content: name }], stream: call.streams }
      : { prompt: name }
  try {
    const response = await fetch(`${gateway.url}/v1/ai/${route}`, {
      method: 'POST',
      headers: { 'x-user': user, 'content-type': 'application/json' },
      body: JSON.stringify({ model: 'm', ...input }),
      signal: abort.signal,
    })
    call.status = response.status
    let text = ''
    for await (const piece of response.body.pipeThrough(new TextDecoderStream())) {
      text += piece
      if (fate === 'aborted' && text.includes(OPENING)) abort.abort()
      if (fate === 'breaks' && text.includes(OPENING)) call.breakUpstream()
    }
    call.wasAnswered = true
  } catch {
    // Aborted, broken or killed. The audit knows which.
  }
}
