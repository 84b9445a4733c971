import { type FormEvent, type ReactElement, type ReactNode, useRef, useState } from 'react'
import { useMutations, useQuery } from 'turnwire'
import { Icon } from './icon.js'

type Task = { title: string; done: boolean }

export function useOpenTaskCount(): number {
  return useQuery<Task>('tasks').records.filter(({ data }) => !data.done).length
}

/** The sample collection. Nothing here knows of the chat: what the assistant writes arrives as any other change does. */
export function Tasks({ action }: { action?: ReactNode }): ReactElement {
  const { records, status, error, refresh } = useQuery<Task>('tasks')
  const { create, put, remove } = useMutations<Task>('tasks')
  const openCount = useOpenTaskCount()
  const [draft, setDraft] = useState('')
  const [problem, setProblem] = useState<string>()
  const list = useRef<HTMLDivElement>(null)

  async function attempt(write: Promise<unknown>): Promise<boolean> {
    setProblem(undefined)
    try {
      await write
      return true
    } catch (thrown) {
      setProblem(thrown instanceof Error ? thrown.message : String(thrown))
      return false
    }
  }

  async function add(event: FormEvent): Promise<void> {
    event.preventDefault()
    const title = draft.trim()
    if (title === '') return
    setDraft('')
    if (!(await attempt(create({ title })))) setDraft((typedSince) => typedSince || title)
  }

  function discard(recordId: string): void {
    // The button is about to go, and would take the focus with it.
    list.current?.focus({ preventScroll: true })
    void attempt(remove(recordId))
  }

  return (
    <div className="tasks">
      <div className="tasks-header">
        <h2>Tasks</h2>
        {records.length > 0 && <span>{openCount === 0 ? 'All done' : `${openCount} open`}</span>}
        {action}
      </div>
      <form className="tasks-form" onSubmit={add}>
        <input
          aria-label="New task"
          placeholder="New task"
          dir="auto"
          autoComplete="off"
          value={draft}
          onChange={(event) => setDraft(event.target.value)}
        />
        <button type="submit" className="tasks-button" aria-label="Add task" disabled={draft.trim() === ''}>
          <Icon name="add" />
        </button>
      </form>
      {problem && (
        <p className="tasks-problem" role="alert">
          {problem}
        </p>
      )}
      {error && (
        <p className="tasks-problem">
          The tasks could not be loaded. {error.message}{' '}
          <button type="button" onClick={refresh}>
            Reload tasks
          </button>
        </p>
      )}
      <div ref={list} className="tasks-list" tabIndex={-1}>
        {status === 'ready' && records.length === 0 && (
          <p className="tasks-empty">
            <strong>No tasks yet</strong>
            Add one here, or ask the assistant to.
          </p>
        )}
        <ul>
          {records.map(({ recordId, data: { title, done } }) => (
            <li key={recordId}>
              <label>
                <input
                  type="checkbox"
                  checked={Boolean(done)}
                  onChange={() => attempt(put(recordId, { done: !done }))}
                />
                <bdi>{title}</bdi>
              </label>
              <button
                type="button"
                className="tasks-button"
                aria-label={`Delete task: ${title}`}
                onClick={() => discard(recordId)}
              >
                <Icon name="trash" />
              </button>
            </li>
          ))}
        </ul>
      </div>
      <p className="tasks-footer">
        Live from <code>useQuery('tasks')</code>
      </p>
    </div>
  )
}
