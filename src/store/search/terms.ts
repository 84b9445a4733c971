// Records and queries as the terms of an index. Terms are made here, so that every backend finds the same, and they
// hold only letters, digits and emoji, so that no query language can read anything into them.
import { CHATS, MESSAGES } from '../../schema/chat.js'
import type { DataRecord } from '../../schema/records.js'
import { microsOf } from '../clock.js'
import { fold, type Word, wordsOf } from './words.js'

/** The field that is searched, by collection. */
export const SEARCHED = new Map([
  [CHATS, 'title'],
  [MESSAGES, 'content'],
])

export const SCOPE_LENGTH = 7
const TERM_LENGTH = 24
const QUERY_TERMS = 16
/** PostgreSQL takes a megabyte for one row. */
const ENTRY_BYTES = 900_000

/** What an index holds of one record. */
export interface Entry {
  collection: string
  id: string
  /** When it was created, in microseconds. */
  place: number
  terms: string[]
}

/** Asks for the entries before a place that have, for each prefix, a term that begins with it; the newest first. */
export interface Lookup {
  prefixes: string[]
  before: number
  limit: number
}

export interface Candidate {
  place: number
  record: DataRecord
}

/** Empty for a record that is not searched. A system message is not: it is not shown. */
export function searchedText(collection: string, record: DataRecord | undefined): string {
  const field = SEARCHED.get(collection)
  const text = field && record?.data.role !== 'system' && record?.data[field]
  return typeof text === 'string' ? text : ''
}

export function entriesOf(collection: string, records: DataRecord[]): Entry[] {
  return records.flatMap((record) => {
    const text = searchedText(collection, record)
    if (text === '') return []
    const scope = scopeOf(collection, String(record.data.userId))
    const terms: string[] = []
    let bytes = 0
    for (const term of new Set(wordsOf(fold(text)).flatMap(termsOf))) {
      bytes += SCOPE_LENGTH + term.length * 3
      if (bytes > ENTRY_BYTES) break
      terms.push(scope + term)
    }
    return { collection, id: record.recordId, place: microsOf(record.createdAt), terms }
  })
}

/** Every record that has the words has these prefixes. The reverse need not hold. */
export function prefixesOf(collection: string, userId: string, words: Word[]): string[] {
  const scope = scopeOf(collection, userId)
  // The last character of a run is already in the pair before it.
  const terms = words.map(termsOf).flatMap((ofWord) => (ofWord.length > 1 ? ofWord.slice(0, -1) : ofWord))
  const longestFirst = [...new Set(terms)].sort((a, b) => b.length - a.length)
  return longestFirst.slice(0, QUERY_TERMS).map((term) => scope + term)
}

/** An unspaced run gives each character with the next, and the last alone: any one of them then begins a term. */
function termsOf({ text, unspaced }: Word): string[] {
  if (!unspaced) return [text.length > TERM_LENGTH ? [...text].slice(0, TERM_LENGTH).join('') : text]
  return [...text].map((character, at, all) => character + (all[at + 1] ?? ''))
}

/** Begins each term, so that a search never reads other users' entries. Two users who share one lose only time. */
function scopeOf(collection: string, userId: string): string {
  let hash = 0x811c9dc5
  for (const character of `${collection} ${userId}`) hash = Math.imul(hash ^ (character.codePointAt(0) ?? 0), 0x1000193)
  return (hash >>> 0).toString(36).padStart(SCOPE_LENGTH, '0')
}
