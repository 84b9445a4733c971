import type { DataRecord } from '../../schema/records.js'
import { type Candidate, entriesOf, type Lookup, SCOPE_LENGTH } from './terms.js'

interface Indexed extends Candidate {
  terms: string[]
}

/** The search index in memory. Terms are grouped by their user and first character, which a prefix always has. */
export class MemoryIndex {
  private readonly byName = new Map<string, Indexed>()
  private readonly groups = new Map<string, Map<string, Set<Indexed>>>()

  /** Makes the index agree with a record that was written, or with its absence. */
  set(collection: string, id: string, record: DataRecord | undefined): void {
    const name = `${collection} ${id}`
    const known = this.byName.get(name)
    if (known) this.remove(known)
    this.byName.delete(name)
    const [entry] = record ? entriesOf(collection, [record]) : []
    if (!record || !entry) return
    const indexed = { place: entry.place, terms: entry.terms, record }
    this.byName.set(name, indexed)
    for (const term of entry.terms) {
      const group = this.groups.get(groupOf(term)) ?? new Map<string, Set<Indexed>>()
      this.groups.set(groupOf(term), group.set(term, (group.get(term) ?? new Set<Indexed>()).add(indexed)))
    }
  }

  lookUp({ prefixes, before, limit }: Lookup): Candidate[] {
    const [rarest = [], ...others] = prefixes.map((prefix) => this.having(prefix)).sort((a, b) => a.size - b.size)
    return [...rarest]
      .filter((indexed) => indexed.place < before && others.every((set) => set.has(indexed)))
      .sort((a, b) => b.place - a.place)
      .slice(0, limit)
      .map(({ place, record }) => ({ place, record }))
  }

  private having(prefix: string): Set<Indexed> {
    const sets: Set<Indexed>[] = []
    for (const [term, set] of this.groups.get(groupOf(prefix)) ?? []) if (term.startsWith(prefix)) sets.push(set)
    if (sets.length === 1 && sets[0]) return sets[0]
    const union = new Set<Indexed>()
    for (const set of sets) for (const indexed of set) union.add(indexed)
    return union
  }

  private remove(indexed: Indexed): void {
    for (const term of indexed.terms) {
      const group = this.groups.get(groupOf(term))
      group?.get(term)?.delete(indexed)
      if (group?.get(term)?.size === 0) group.delete(term)
      if (group?.size === 0) this.groups.delete(groupOf(term))
    }
  }
}

function groupOf(term: string): string {
  return term.slice(0, SCOPE_LENGTH + 1)
}
