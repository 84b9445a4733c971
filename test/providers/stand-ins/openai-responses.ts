import { checkArguments, checkFunction, checkLength, checkName, openaiAdapter, openaiError } from './openai-rules.js'
import { firstRepeated, halves, refuseIf } from './stand-in.js'

/** The Responses API, which keeps the items of a finished response and knows which followed which. */
export function openaiResponses(newId) {
  const issued = new Map()
  const encrypted = new Set()
  const response = (output, tokens) => ({
    id: newId('resp_'),
    created_at: 1,
    model: 'gpt',
    output,
    usage: { input_tokens: tokens, output_tokens: 20 },
  })

  return {
    model: (fetch, id = 'gpt-5.4') => openaiAdapter(fetch).responses(id),
    check(body) {
      for (const tool of body.tools ?? []) if (tool.type === 'function') checkFunction(tool, 128)
      const items = body.input.map((item) => resolve(item, issued, body.store !== false))
      const repeated = firstRepeated(items.flatMap((item) => item.id ?? []))
      refuseIf(repeated, `Duplicate item found with id ${repeated}.`)
      for (const { encrypted_content: content } of body.input) {
        refuseIf(content && !encrypted.has(content), 'The encrypted content could not be verified.')
      }
      checkReasoning(items, issued)
      checkCalls(items)
    },
    remember(events, { store = true }) {
      for (const { item } of events) if (item?.encrypted_content) encrypted.add(item.encrypted_content)
      // An interrupted response is not kept: https://github.com/vercel/ai/issues/8811
      const stored = store && events.some((event) => event.type === 'response.completed')
      const items = events.filter((event) => event.type === 'response.output_item.done').map((event) => event.item)
      for (const [at, item] of items.entries()) {
        issued.set(item.id, { item, stored, before: items[at - 1], after: items[at + 1] })
      }
    },
    stream(blocks, tokens) {
      const items = blocks.map((block) => itemOf(block, newId))
      const whole = response(items, tokens)
      return [
        { type: 'response.created', response: { ...whole, output: [], usage: null } },
        ...items.flatMap(eventsOf),
        { type: 'response.completed', response: whole },
      ].map((event, at) => ({ ...event, sequence_number: at }))
    },
    whole: (text, tokens) => response([itemOf({ text }, newId)], tokens),
    tooLong: () => 'Your input exceeds the context window of this model.',
    error: openaiError,
    errorEvent: {
      type: 'error',
      sequence_number: 99,
      error: { type: 'server_error', code: 'server_error', message: 'The server had an error.', param: null },
    },
  }
}

function resolve(item, issued, store) {
  const isReference = item.type === 'item_reference' || (item.type === 'reasoning' && !item.encrypted_content)
  if (!isReference) return item
  refuseIf(!store || !issued.get(item.id)?.stored, `Item with id '${item.id}' not found.`)
  return issued.get(item.id).item
}

// https://github.com/vercel/ai/issues/7099 and https://github.com/continuedev/continue/issues/11994
function checkReasoning(items, issued) {
  items.forEach((item, at) => {
    const { before, after } = issued.get(item.id) ?? {}
    const next = items[at + 1]
    // The AI SDK sends a function call back without its item id; with `store: false`, its newest adapter a message too.
    const isMessage = item.encrypted_content && next?.role === 'assistant' && after?.type === 'message'
    const isSameKind = isMessage || (next?.type === 'function_call' && after?.call_id)
    const followed = after && next && (next.id ? next.id === after.id : isSameKind)
    refuseIf(
      item.type === 'reasoning' && !followed,
      `Item '${item.id}' of type 'reasoning' was provided without its required following item.`,
    )
    refuseIf(
      item.type !== 'reasoning' && before?.type === 'reasoning' && items[at - 1]?.id !== before.id,
      `Item '${item.id}' was provided without its required 'reasoning' item: '${before?.id}'.`,
    )
  })
}

function checkCalls(items) {
  const waiting = new Set()
  for (const item of items) {
    if (item.type === 'function_call') {
      // https://github.com/AnswerDotAI/fastllm/issues/45
      checkLength('call_id', item.call_id, 64)
      // https://github.com/CommandCodeAI/command-code/issues/778
      checkName(item.name, 128)
      checkArguments(item.arguments)
      waiting.add(item.call_id)
    }
    if (item.type === 'function_call_output') {
      refuseIf(item.output === undefined, "Missing required parameter: 'output'.")
      refuseIf(!waiting.delete(item.call_id), `No tool call found for function call output ${item.call_id}.`)
    }
  }
  refuseIf(waiting.size > 0, `No tool output found for function call ${[...waiting]}.`)
}

function itemOf(block, newId) {
  if ('reasoning' in block) {
    const summary = block.reasoning ? [{ type: 'summary_text', text: block.reasoning }] : []
    return { type: 'reasoning', id: newId('rs_'), encrypted_content: newId('signed'), summary }
  }
  if ('text' in block) {
    const content = [{ type: 'output_text', text: block.text, annotations: [] }]
    return { type: 'message', id: newId('msg_'), role: 'assistant', status: 'completed', content }
  }
  const { call: name, input, id = newId('call_') } = block
  return { type: 'function_call', id: newId('fc_'), call_id: id, name, arguments: input, status: 'completed' }
}

function eventsOf(item, index) {
  const event = (type, more) => ({ type: `response.${type}`, item_id: item.id, output_index: index, ...more })
  const deltas = (type, text, more = {}) => halves(text).map((delta) => event(`${type}.delta`, { delta, ...more }))
  const empty = { reasoning: { summary: [] }, message: { content: [] }, function_call: { arguments: '' } }[item.type]
  return [
    event('output_item.added', { item: { ...item, ...empty } }),
    ...(item.summary ?? []).flatMap(({ text }) => [
      event('reasoning_summary_part.added', { summary_index: 0 }),
      ...deltas('reasoning_summary_text', text, { summary_index: 0 }),
      event('reasoning_summary_part.done', { summary_index: 0 }),
    ]),
    ...deltas('output_text', item.content?.[0].text ?? '', { content_index: 0 }),
    ...deltas('function_call_arguments', item.arguments ?? ''),
    event('output_item.done', { item }),
  ]
}
