import type { DataRecord } from '../schema/records.js'
import type { Backend, BackendTransaction } from './backend.js'
import { createStore } from './create-store.js'
import { MemoryCollection } from './memory-collection.js'
import { MemoryIndex } from './search/memory-index.js'
import type { Store, StoreReader } from './store.js'

/** A store that lasts as long as this object does. It runs anywhere, browsers included. */
export function memoryStore(): Store {
  const backend = memoryBackend()
  return createStore(async () => backend)
}

function memoryBackend(): Backend {
  const collections = new Map<string, MemoryCollection>()
  const index = new MemoryIndex()
  let last: Promise<unknown> = Promise.resolve()

  /** One thing at a time, so that nobody reads what a transaction may still undo. */
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = last.then(work)
    last = result.catch(() => {})
    return result
  }

  const reader: StoreReader = {
    get: async (collection, recordId) => copyOf(collections.get(collection)?.byId.get(recordId) ?? null),
    list: async (collection, query = {}) => copyOf(collections.get(collection)?.list(query) ?? []),
  }

  async function transact<T>(work: (tx: BackendTransaction) => Promise<T>): Promise<T> {
    const undo: (() => void)[] = []
    async function swap(name: string, recordId: string, next?: DataRecord): Promise<void> {
      const collection = collections.get(name) ?? new MemoryCollection()
      collections.set(name, collection)
      const previous = collection.byId.get(recordId)
      const replace = (from?: DataRecord, to?: DataRecord): void => {
        collection.swap(from, to)
        index.set(name, recordId, to)
      }
      replace(previous, next)
      undo.push(() => replace(next, previous))
    }
    try {
      return await work({
        ...reader,
        put: (collection, record) => swap(collection, record.recordId, copyOf(record)),
        delete: (collection, record) => swap(collection, record.recordId),
      })
    } catch (error) {
      for (const step of undo.reverse()) step()
      throw error
    }
  }

  return {
    get: (collection, recordId) => inTurn(() => reader.get(collection, recordId)),
    list: (collection, query) => inTurn(() => reader.list(collection, query)),
    lookUp: (lookup) => inTurn(async () => copyOf(index.lookUp(lookup))),
    transaction: (work) => inTurn(() => transact(work)),
    close: async () => {},
  }
}

function copyOf<T>(value: T): T {
  return JSON.parse(JSON.stringify(value))
}
