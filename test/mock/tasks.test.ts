import { mockModel } from 'turnwire/mock'
import { buildReadOnlyTools } from 'turnwire/server'
import { expect, it } from 'vitest'
import { TASKS_SCHEMA } from '../../src/mock/server/sample-collection.js'
import { startServer } from '../support/chat-server.js'

async function answerTo(question, options = {}) {
  const models = { mock: mockModel({ pace: { delayMs: 0 } }) }
  const { ada, store } = startServer({ models, schemas: [TASKS_SCHEMA], approval: false, ...options })
  await store.transaction(async (tx) => {
    for (const [at, title] of ['Buy milk', 'Go to the gym', 'Buy *tea*'].entries()) {
      await tx.insert('tasks', {
        recordId: `task-${at}`,
        data: { title, done: at === 1, userId: 'ada' },
        createdBy: 'ada',
      })
    }
  })
  const { content } = await ada.ask(await ada.newChat(), question)
  const tasks = (await store.list('tasks')).map(({ data }) => (data.done ? `${data.title} ✓` : data.title))
  return { content, tasks: tasks.join(', ') }
}

const UNCHANGED = 'Buy milk, Go to the gym ✓, Buy *tea*'

it.each([
  ['add a task to call Ada', 'I added “Call Ada”', `${UNCHANGED}, Call Ada`],
  ['Please add a task: "fix the error in time".', 'I added', `${UNCHANGED}, Fix the error in time`],
  ['Remind me to fail slowly', 'I added', `${UNCHANGED}, Fail slowly`],
  ['Add eggs to my list', 'I added', `${UNCHANGED}, Eggs`],
  ['Add a task', 'What should it say?', UNCHANGED],
  ['List my tasks', '3 tasks:\n\n- [ ] Buy milk\n- [x] Go to the gym\n- [ ] Buy \\*tea\\*', UNCHANGED],
  ['Mark the milk task as done', 'as done', 'Buy milk ✓, Go to the gym ✓, Buy *tea*'],
  ['Reopen gym', 'as not done', 'Buy milk, Go to the gym, Buy *tea*'],
  ['Rename go to the gym to go to bed', 'I renamed', 'Buy milk, Go to bed ✓, Buy *tea*'],
  ['Delete the task to buy milk', 'I deleted “Buy milk”', 'Go to the gym ✓, Buy *tea*'],
  ['Delete buy', 'Which one', UNCHANGED],
  ['Delete it', 'Which one', UNCHANGED],
  ['Complete the essay', 'no task like “essay”', UNCHANGED],
  ['Who am I?', 'as ada, with the role member', UNCHANGED],
  ['Which collections are there?', '- `tasks`', UNCHANGED],
])('answers %j through the real tools', async (question, answer, tasks) => {
  expect(await answerTo(question)).toEqual({ content: expect.stringContaining(answer), tasks })
})

it("reports a tool's refusal", async () => {
  const permissions = { '*': { read: 'own', create: false, update: false, delete: false } }
  expect(await answerTo('Delete buy milk', { schemas: [{ ...TASKS_SCHEMA, permissions }] })).toEqual({
    content: `That didn't work. The role "member" may not delete records in "tasks".`,
    tasks: UNCHANGED,
  })
})

it('calls no tool that it was not offered', async () => {
  const tools = (_builtIn, { executor }) => buildReadOnlyTools(executor)
  expect((await answerTo('Add a task to rest', { tools })).content).toContain("wasn't given the `records_create` tool")
})
