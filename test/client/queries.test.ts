import fc from 'fast-check'
import { expect, it } from 'vitest'
import { TASKS_SCHEMA } from '../../src/mock/server/sample-collection.js'
import { startClients, watch } from '../support/chat-client.js'
import { createGate } from '../support/gate.js'

const titlesOf = (state) => () => state().records.map((record) => record.data.title)

function start() {
  const setup = startClients({ schemas: [TASKS_SCHEMA] })
  // Another device: the client under test learns of its writes from the feed alone.
  const elsewhere = setup.connect().mutations('tasks')
  const feedIsOpen = () => expect.poll(() => setup.network.requests).toContain('GET /api/feed')
  return { ...setup, elsewhere, feedIsOpen }
}

it('gives equal queries one object, and all queries one feed', async () => {
  const { client, network, feedIsOpen } = start()
  const query = client.query('tasks', { where: { done: false, title: 'a' } })
  expect(client.query('tasks', { where: { title: 'a', done: false, userId: undefined }, orderDir: 'asc' })).toBe(query)
  for (const each of [query, query, client.query('ai-chats')]) watch(each)
  await feedIsOpen()
  expect(network.requests.filter((line) => line.includes('feed'))).toHaveLength(1)
})

it("shows a client's own write as soon as it resolves, with no feed", async () => {
  const { client, network } = start()
  network.refuse(/feed/)
  const state = watch(client.query('tasks'))
  await expect.poll(() => state().status).toBe('ready')
  const tasks = client.mutations('tasks')
  const { recordId } = await tasks.create({ title: 'a' })
  expect(titlesOf(state)()).toEqual(['a'])
  await tasks.put(recordId, { title: 'b' })
  expect(titlesOf(state)()).toEqual(['b'])
  await tasks.remove(recordId)
  expect(titlesOf(state)()).toEqual([])
  await expect(tasks.create({})).rejects.toMatchObject({ status: 400, code: 'invalid_request' })
})

it('does not bring back a deleted record when the answer to its creation is late', async () => {
  const { client, network, ada, elsewhere, feedIsOpen } = start()
  const titles = titlesOf(watch(client.query('tasks')))
  await feedIsOpen()
  const gate = createGate()
  network.hold(/POST/, gate)
  const creating = client.mutations('tasks').create({ title: 'brief' })
  await expect.poll(titles).toEqual(['brief'])
  await elsewhere.remove((await ada.list('tasks')).records[0].recordId)
  await expect.poll(titles).toEqual([])
  gate.open()
  await creating
  expect(titles()).toEqual([])
})

it('keeps a change that arrives while an older answer is on its way', async () => {
  const { client, network, elsewhere, feedIsOpen } = start()
  const query = client.query('tasks')
  const titles = titlesOf(watch(query))
  await feedIsOpen()
  await query.refresh()
  const gate = createGate()
  network.hold(/GET \/api\/records/, gate)
  const reading = query.refresh()
  await elsewhere.create({ title: 'new' })
  await expect.poll(titles).toEqual(['new'])
  gate.open()
  await reading
  expect(titles()).toEqual(['new'])
})

it('catches up on what it missed while the feed was cut, keeping unchanged records', async () => {
  const { client, network, elsewhere, feedIsOpen } = start()
  await elsewhere.create({ title: 'kept' })
  const gone = await elsewhere.create({ title: 'gone' })
  const state = watch(client.query('tasks'))
  await feedIsOpen()
  const [kept] = state().records
  const restore = network.refuse(/feed/)
  network.cut(/feed/)
  await elsewhere.remove(gone.recordId)
  await elsewhere.create({ title: 'missed' })
  restore()
  await expect.poll(titlesOf(state)).toEqual(['kept', 'missed'])
  expect(state().records[0]).toBe(kept)
})

it('reports a failed load, and recovers by itself', async () => {
  const { client, network } = start()
  const restore = network.refuse(/./)
  const [state, models] = [watch(client.query('tasks')), watch(client.models)]
  await expect.poll(() => [state().error?.code, models().error?.code]).toEqual(['network', 'network'])
  restore()
  await expect.poll(() => [state().status, state().error, models().defaultModel]).toEqual(['ready', undefined, 'first'])
})

it('holds what the server would answer, through any writes and paging', async () => {
  const { client, ada, elsewhere } = start()
  const options = { where: { done: false }, orderBy: 'title', orderDir: 'desc' }
  const query = client.query('tasks', { ...options, limit: 3 })
  const state = watch(query)
  const step = fc.record({
    kind: fc.constantFrom('create', 'create', 'put', 'remove'),
    at: fc.nat(),
    title: fc.constantFrom('a', 'b', 'c', 'é'),
    done: fc.boolean(),
  })
  const ids = []
  let limit = 3
  for (const [round, steps] of fc.sample(fc.array(step, { minLength: 1 }), { seed: 6, numRuns: 30 }).entries()) {
    for (const { kind, at, ...data } of steps) {
      if (kind === 'create' || ids.length === 0) ids.push((await elsewhere.create(data)).recordId)
      else if (kind === 'put') await elsewhere.put(ids[at % ids.length], data)
      else await elsewhere.remove(ids.splice(at % ids.length, 1)[0])
    }
    await expect.poll(() => state().records).toEqual((await ada.list('tasks', { ...options, limit })).records)
    if (round % 5 !== 4 || !state().hasMore) continue
    await query.loadMore()
    limit += 3
  }
  expect(limit).toBeGreaterThan(6)
})

it('drops all that it holds when the user changes, whether it is told or finds out', async () => {
  const { connect, ada, bob } = start()
  await ada.json('POST', '/api/records/tasks', { data: { title: 'hers' } })
  await bob.json('POST', '/api/records/tasks', { data: { title: 'his' } })
  let user = 'ada'
  const client = connect(() => user)
  const titles = titlesOf(watch(client.query('tasks')))
  await expect.poll(titles).toEqual(['hers'])

  user = 'bob'
  client.setUser('bob')
  expect(titles()).toEqual([])
  await expect.poll(titles).toEqual(['his'])

  user = 'ada'
  await client.chats.create()
  expect(titles()).not.toContain('his')
  await expect.poll(titles).toEqual(['hers'])
})
