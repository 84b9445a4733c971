import { createChat } from 'turnwire/server'
import { expect, it, vi } from 'vitest'
import { startClients, watch } from '../support/chat-client.js'
import { createGate } from '../support/gate.js'

const titles = (state) => state().hits.map(({ chat }) => chat.title)

it('asks once for a burst of keystrokes, and ignores the answer to an earlier text', async () => {
  const { client, network, store } = startClients()
  for (const title of ['Plum', 'Pear']) await createChat(store, 'ada', { title })
  const search = client.chats.createSearch()
  const state = watch(search)
  const gate = createGate()
  network.hold(/q=plu/, gate)
  for (const text of ['p', 'pl']) search.setText(text)
  search.setText('plu')
  const late = search.refresh()
  search.setText('pea')
  await vi.waitFor(() => expect(titles(state)).toEqual(['Pear']))
  gate.open()
  await late
  expect(titles(state)).toEqual(['Pear'])
  expect(network.requests.filter((line) => /q=pl?$/.test(line))).toEqual([])
})

it('keeps its pages through a change to the chats, and drops them with the user', async () => {
  const { connect, store } = startClients()
  for (let n = 0; n < 45; n++) await createChat(store, 'ada', { title: `Plum ${n}` })
  let user = 'ada'
  const client = connect(() => user)
  const search = client.chats.createSearch()
  const state = watch(search)
  search.setText('plum')
  await vi.waitFor(() => expect(state().hasMore).toBe(true))
  await search.loadMore()
  await createChat(store, 'ada', { title: 'Plum jam' })
  await vi.waitFor(() => expect(titles(state)[0]).toBe('Plum jam'))
  expect(titles(state)).toHaveLength(40)
  user = 'bob'
  client.setUser('bob')
  expect(titles(state)).toEqual([])
  await vi.waitFor(() => expect(state()).toMatchObject({ status: 'ready', hits: [] }))
})
