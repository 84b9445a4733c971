import type { DataRecord } from '../../schema/records.js'
import type { MockCall, MockEvent } from '../model/script.js'
import { TASKS_SCHEMA } from '../server/sample-collection.js'
import { asPlainText, callTool } from './call-tool.js'
import { searchWordsOf, type TaskRequest, titleFrom } from './task-request.js'

type Task = DataRecord<{ title: string; done?: boolean }>
type TaskPage = { records: Task[]; hasMore: boolean }

const collection = TASKS_SCHEMA.name
/** As many as fit in a tool's result. */
const NEWEST = { collection, orderDir: 'desc', limit: 100 }

/** Does what was asked through the real tools, and says only what their results bear out. */
export function manageTasks(call: MockCall, { action, subject }: TaskRequest): MockEvent[] {
  if (action === 'add') return add(call, titleFrom(subject))
  return callTool<TaskPage>(call, { tool: 'records_query', input: NEWEST }, (page) => {
    switch (action) {
      case 'list':
        return [describeList(page)]
      case 'complete':
      case 'reopen':
        return withOneTask(page, subject, (task) => setDone(call, task, action === 'complete'))
      case 'rename':
        return rename(call, page, subject)
      case 'delete':
        return withOneTask(page, subject, (task) => remove(call, task))
    }
  })
}

function add(call: MockCall, title: string): MockEvent[] {
  if (title === '') return ['What should it say? Try **Add a task to buy milk**.']
  const input = { collection, data: { title } }
  return callTool(call, { tool: 'records_create', input }, () => [`I added ${quote(title)} to your tasks.`])
}

function setDone(call: MockCall, { recordId, data }: Task, done: boolean): MockEvent[] {
  const input = { collection, recordId, data: { done } }
  return callTool(call, { after: 1, tool: 'records_update', input }, () => [
    `I marked ${quote(data.title)} as ${done ? 'done' : 'not done'}.`,
  ])
}

function rename(call: MockCall, page: TaskPage, subject: string): MockEvent[] {
  // Either title may hold a "to" of its own, so each one is tried as the divide.
  const readings = [...subject.matchAll(/ to /gi)].map(({ index }) => ({
    old: subject.slice(0, index),
    title: titleFrom(subject.slice(index + ' to '.length)),
  }))
  const reading = readings.findLast(({ old }) => tasksNamed(page, old).length > 0) ?? readings.at(-1)
  if (!reading) return ['To what? Try **Rename buy milk to buy oat milk**.']
  return withOneTask(page, reading.old, ({ recordId, data }) => {
    const input = { collection, recordId, data: { title: reading.title } }
    return callTool(call, { after: 1, tool: 'records_update', input }, () => [
      `I renamed ${quote(data.title)} to ${quote(reading.title)}.`,
    ])
  })
}

function remove(call: MockCall, { recordId, data }: Task): MockEvent[] {
  const input = { collection, recordId }
  const ifDenied = `All right, I kept ${quote(data.title)}.`
  return callTool(call, { after: 1, tool: 'records_delete', input, ifDenied }, () => [
    `I deleted ${quote(data.title)}.`,
  ])
}

function withOneTask(page: TaskPage, subject: string, next: (task: Task) => MockEvent[]): MockEvent[] {
  const found = tasksNamed(page, subject)
  const [task] = found
  if (!task) {
    const among = page.hasMore ? ` among your newest ${page.records.length}` : ''
    return [`I found no task like ${quote(searchWordsOf(subject))}${among}.`]
  }
  // No answer could tell tasks with one title apart, so the newest is taken.
  const isClear = found.every(({ data }) => data.title === task.data.title)
  return isClear ? next(task) : [`Which one do you mean?\n\n${checklistOf(found)}`]
}

function tasksNamed({ records }: TaskPage, subject: string): Task[] {
  const words = searchWordsOf(subject)
  if (/^(it|that|this|)$/.test(words)) return records
  const exact = records.filter((task) => [words, subject.toLowerCase()].includes(task.data.title.toLowerCase()))
  return exact.length > 0 ? exact : records.filter((task) => task.data.title.toLowerCase().includes(words))
}

function describeList({ records, hasMore }: TaskPage): string {
  if (records.length === 0) return 'You have no tasks. Try **Add a task to buy milk**.'
  const count = `${records.length} ${records.length === 1 ? 'task' : 'tasks'}`
  return `${hasMore ? `These are your newest ${count}` : `You have ${count}`}:\n\n${checklistOf(records)}`
}

function checklistOf(newestFirst: Task[]): string {
  const lines = newestFirst.map(({ data }) => `- [${data.done ? 'x' : ' '}] ${asPlainText(data.title)}`)
  return lines.reverse().join('\n')
}

function quote(title: string): string {
  return `“${asPlainText(title)}”`
}
