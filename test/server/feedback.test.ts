import { expect, it, vi } from 'vitest'
import { startServer } from '../support/chat-server.js'

async function answered(onFeedback) {
  const setup = startServer({ onFeedback })
  const chatId = await setup.ada.newChat()
  await setup.ada.ask(chatId, 'Hi')
  const [question, answer] = (await setup.ada.rows(chatId)).map((row) => row.recordId)
  const rate = (rating, id = answer, user = setup.ada) =>
    user.json('PUT', `/api/ai/messages/${id}/feedback`, { rating })
  const stored = async () => (await setup.ada.rows(chatId))[1].feedback
  return { ...setup, chatId, question, answer, rate, stored }
}

it('stores a rating, changes it and takes it back, and tells the app of each change once', async () => {
  const onFeedback = vi.fn()
  const { chatId, answer, rate, stored } = await answered(onFeedback)
  for (const rating of ['up', 'up', 'down', null, null]) {
    expect(await rate(rating)).toEqual({ status: 200, ok: true })
    expect(await stored()).toBe(rating ?? undefined)
  }
  const about = { userId: 'ada', chatId, messageId: answer, message: { content: 'Hello there.' } }
  expect(onFeedback.mock.calls).toMatchObject(['up', 'down', null].map((rating) => [{ ...about, rating }]))
})

it('keeps the rating, and logs the cause, when the callback fails', async () => {
  const { rate, stored, logs } = await answered(() => Promise.reject(new Error('analytics is down')))
  expect((await rate('down')).status).toBe(200)
  expect(await stored()).toBe('down')
  expect(logs).toMatchObject([{ cause: 'analytics is down' }])
})

it("refuses another user's answer, a question, a wrong rating, and the records route", async () => {
  const onFeedback = vi.fn()
  const { ada, bob, question, answer, rate, stored } = await answered(onFeedback)
  const answers = [rate('up', answer, bob), rate('up', 'none'), rate('up', question), rate('great'), rate(undefined)]
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([404, 404, 400, 400, 400])
  await ada.json('PATCH', `/api/records/ai-messages/${answer}`, { data: { feedback: 'up' } })
  expect([await stored(), onFeedback.mock.calls]).toEqual([undefined, []])
})
