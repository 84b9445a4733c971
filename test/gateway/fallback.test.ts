import { buildAssistantMessage } from 'turnwire/gateway'
import { expect, test } from 'vitest'
import { providerWith, startGateway } from '../support/gateway.js'
import { sse, streamResponse } from '../support/sse.js'
import { countingBalance } from './upstream.js'

const PICTURE = { type: 'file', mediaType: 'image/png', filename: 'a.png', url: 'data:image/png;base64,AA==' }
const PDF = { type: 'file', mediaType: 'application/pdf', url: 'data:application/pdf;base64,AA==' }
const of = (type, model) => ({ match: ({ media_type }) => media_type.startsWith(type), model })

const actions = {
  text: ({ variant }) => buildAssistantMessage(`by ${variant.id}.`),
  video: ({ variant }) => buildAssistantMessage(`by ${variant.id}.`),
  stream: ({ variant }) => streamResponse([sse({ type: 'text-delta', id: 't', delta: `by ${variant.id}.` })]),
  openai: ({ variant }) => ({ response: Response.json({ id: `by ${variant.id}.` }) }),
}

/** Sends the parts to a model with these rules, and tells which model answered. That one must be the one billed. */
async function servedBy(fallback, parts, path = 'text') {
  const { lines, bill, balance } = countingBalance()
  const model = (id, provider = providerWith(actions), more = {}) => provider.model({ id, name: id, bill, ...more })
  const models = [
    model('small', undefined, { fallback }),
    model('vision', undefined, { fallback: [of('', 'small')] }),
    model('reader'),
    model('keyless', providerWith(actions, { envKey: 'UNSET_KEY' })),
    model('unable', providerWith({})),
  ]
  const first = { role: 'user', [path === 'chat/completions' ? 'content' : 'parts']: parts }
  const messages = [first, { role: 'user', content: 'And?' }]
  const response = await startGateway({ models, balance }).ada.request(path, { model: 'small', messages })
  const [, id] = /by (\w+)\./.exec(await response.text())
  expect(lines.map(({ note }) => note)).toEqual([id])
  return id
}

test.each([
  ['text', PICTURE],
  ['stream', PICTURE],
  ['chat/completions', { type: 'image_url', image_url: { url: PICTURE.url } }],
  ['chat/completions', { type: 'input_image', image_url: PICTURE.url }],
])('on %s, a picture anywhere in the history goes to the fallback', async (path, part) => {
  expect(await servedBy([of('image/', 'vision')], [part], path)).toBe('vision')
})

test('the order of the rules decides, not that of the files', async () => {
  expect(await servedBy([of('application/', 'reader'), of('image/', 'vision')], [PICTURE, PDF])).toBe('reader')
})

test('a rule is skipped if its model is unknown, lacks the route or has no key', async () => {
  const unavailable = ['missing', 'unable', 'keyless'].map((id) => of('image/', id))
  expect(await servedBy([...unavailable, of('image/', 'vision')], [PICTURE])).toBe('vision')
  expect(await servedBy(unavailable, [PICTURE])).toBe('small')
})

test('the model stays with no match, with no file, and for video', async () => {
  expect(await servedBy([of('image/', 'vision')], [PDF])).toBe('small')
  expect(await servedBy([of('', 'vision')], [{ type: 'text', text: 'Hi' }])).toBe('small')
  expect(await servedBy([of('', 'vision')], [PICTURE], 'video')).toBe('small')
})

test('a rule may hold a model that is not listed', async () => {
  const hidden = providerWith(actions).model({ id: 'hidden', name: 'Hidden', bill: countingBalance().bill })
  expect(await servedBy([of('image/', hidden)], [PICTURE])).toBe('hidden')
})

test('match gets the type, name and URL of each file', async () => {
  const seen = []
  const rules = [{ match: (media) => void seen.push(media), model: 'vision' }]
  await servedBy(rules, [PICTURE])
  const file = { type: 'file', file: { filename: 'a.pdf', file_data: PDF.url } }
  await servedBy(rules, [{ type: 'image_url', image_url: { url: PICTURE.url } }, file, null], 'chat/completions')
  expect(seen).toEqual([
    { media_type: 'image/png', filename: 'a.png', url: PICTURE.url },
    { media_type: 'image/*', url: PICTURE.url },
    { media_type: 'application/pdf', filename: 'a.pdf', url: PDF.url },
  ])
})
