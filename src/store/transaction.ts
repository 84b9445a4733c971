import { refusal } from '../schema/errors.js'
import type { DataRecord, RecordData } from '../schema/records.js'
import type { BackendTransaction } from './backend.js'
import { type Clock, justAfter } from './clock.js'
import { isRecordId, type StoreChange, type Transaction } from './store.js'

/** A backend's transaction with ids checked, times given out, and every write noted in `changes`. */
export function trackTransaction(backend: BackendTransaction, clock: Clock, changes: StoreChange[]): Transaction {
  async function get(collection: string, recordId: string): Promise<DataRecord | null> {
    const record = isRecordId(recordId) ? await backend.get(collection, recordId) : null
    if (record) clock.see(record.updatedAt)
    return record
  }

  async function put(collection: string, after: DataRecord, before?: DataRecord): Promise<DataRecord> {
    await backend.put(collection, after, before)
    changes.push({ collection, before, after })
    return after
  }

  return {
    get,
    async list(collection, query) {
      const records = await backend.list(collection, query)
      for (const record of records) clock.see(record.updatedAt)
      return records
    },
    async insert(collection, { recordId, data, createdBy, createdAt }) {
      if (!isRecordId(recordId))
        throw refusal('invalid_request', 'An id is 1 to 256 printable ASCII characters, with no space.')
      if (await get(collection, recordId)) throw refusal('conflict', `The id "${recordId}" is already in use.`)
      if (createdAt) clock.see(createdAt)
      const now = clock.next()
      return put(collection, { recordId, data: asStored(data), createdBy, createdAt: createdAt ?? now, updatedAt: now })
    },
    async update(collection, recordId, patch, { quiet } = {}) {
      const before = await get(collection, recordId)
      if (!before) return null
      const updatedAt = quiet ? justAfter(before.updatedAt) : clock.next()
      clock.see(updatedAt)
      return put(collection, { ...before, data: asStored({ ...before.data, ...patch }), updatedAt }, before)
    },
    async remove(collection, recordId) {
      const before = await get(collection, recordId)
      if (!before) return false
      await backend.delete(collection, before)
      changes.push({ collection, before })
      return true
    },
  }
}

/** What a later read will give, so that a write's answer and its change event agree with it. */
function asStored(data: RecordData): RecordData {
  return JSON.parse(JSON.stringify(data))
}
