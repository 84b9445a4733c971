import type { Backend, Subscribers } from './backend.js'
import { Clock } from './clock.js'
import { searchRecords } from './search/search-records.js'
import { isRecordId, type Store, type StoreChange } from './store.js'
import { trackTransaction } from './transaction.js'

/** A store over the backend that `open` gives on first use. A failure to open is tried again at the next use. */
export function createStore(open: (subscribers: Subscribers) => Promise<Backend>): Store {
  const clock = new Clock()
  const subscriptions = new Set<{ listener(changes: StoreChange[]): void; onGap?(): void }>()
  const running = new Set<Promise<unknown>>()
  let opened: Promise<Backend> | undefined

  // Each listener gets a task of its own: one that throws must not make a commit look failed.
  const subscribers: Subscribers = {
    tell(changes) {
      for (const { listener } of subscriptions) queueMicrotask(() => listener(changes))
    },
    tellOfGap() {
      for (const { onGap } of subscriptions) if (onGap) queueMicrotask(onGap)
    },
  }

  async function withBackend<T>(work: (backend: Backend) => Promise<T>): Promise<T> {
    opened ??= open(subscribers).catch((error: unknown) => {
      opened = undefined
      throw error
    })
    const result = opened.then(work)
    running.add(result)
    return result.finally(() => running.delete(result))
  }

  return {
    get: (collection, recordId) =>
      withBackend(async (backend) => (isRecordId(recordId) ? backend.get(collection, recordId) : null)),
    list: (collection, query) => withBackend((backend) => backend.list(collection, query)),
    search: (collection, query) => withBackend((backend) => searchRecords(backend, collection, query)),
    async transaction(work) {
      const { result, changes } = await withBackend((backend) =>
        backend.transaction(async (tx) => {
          const changes: StoreChange[] = []
          const result = await work(trackTransaction(tx, clock, changes))
          if (changes.length > 0) await tx.finish?.(changes)
          return { result, changes }
        }),
      )
      if (changes.length > 0) subscribers.tell(changes)
      return result
    },
    subscribe(listener, onGap) {
      const subscription = { listener, onGap }
      subscriptions.add(subscription)
      return () => subscriptions.delete(subscription)
    },
    async close() {
      while (running.size > 0) await Promise.allSettled(running)
      const closing = opened
      opened = undefined
      await (await closing)?.close()
    },
  }
}
