import type { DataRecord } from '../../schema/records.js'
import type { Backend } from '../backend.js'
import type { Found, TextQuery } from '../store.js'
import { prefixesOf, searchedText } from './terms.js'
import { fold, hasAll, wordsOf } from './words.js'

/** Bounds the work for one page when the index offers many records that turn out not to match. */
const ROUNDS = 20

/** The index narrows the records down; their own owner and text decide. */
export async function searchRecords(backend: Backend, collection: string, query: TextQuery): Promise<Found> {
  const { userId, text, limit } = query
  const words = wordsOf(fold(text))
  const prefixes = prefixesOf(collection, userId, words)
  const records: DataRecord[] = []
  if (prefixes.length === 0) return { records }
  let { before = Number.MAX_SAFE_INTEGER } = query
  for (let round = 0; round < ROUNDS; round++) {
    const candidates = await backend.lookUp({ prefixes, before, limit: limit + 1 })
    for (const { place, record } of candidates) {
      if (record.data.userId === userId && hasAll(searchedText(collection, record), words)) {
        if (records.length === limit) return { records, next: before }
        records.push(record)
      }
      before = place
    }
    if (candidates.length <= limit) return { records }
  }
  return { records, next: before }
}
