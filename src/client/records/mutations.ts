import type { DataRecord, RecordData } from '../../schema/records.js'
import type { Api } from '../requests/api.js'
import type { Queries } from './queries.js'

/** Writes to one collection. Each rejects with a `ChatError`, and has reached the live queries when it resolves. */
export interface Mutations<T = RecordData> {
  create(data: Partial<T>): Promise<DataRecord<T>>
  /** Changes the given columns, and leaves the others. */
  put(recordId: string, data: Partial<T>): Promise<DataRecord<T>>
  remove(recordId: string): Promise<void>
}

export function createMutations(api: Api, queries: Queries, collection: string): Mutations {
  const path = `/api/records/${encodeURIComponent(collection)}`
  const pathOf = (recordId: string): string => `${path}/${encodeURIComponent(recordId)}`

  async function save(method: string, to: string, data: RecordData): Promise<DataRecord> {
    const request = api.json<{ record: DataRecord }>(to, { method, body: { data } })
    const change = await queries.write(request.then(({ record }) => ({ type: 'put' as const, collection, record })))
    return change.record
  }

  return {
    create: (data) => save('POST', path, data),
    put: (recordId, data) => save('PATCH', pathOf(recordId), data),
    async remove(recordId) {
      const request = api.json(pathOf(recordId), { method: 'DELETE' })
      await queries.write(request.then(() => ({ type: 'remove' as const, collection, recordId })))
    },
  }
}
