import type { CollectionSchema } from '../schema/collections.js'
import { refusal } from '../schema/errors.js'
import { newId } from '../schema/ids.js'
import { MAX_PAGE_SIZE } from '../schema/limits.js'
import { cursorAfter } from '../schema/matching.js'
import type { DataRecord, QueryOptions, RecordChange, RecordData, RecordPage } from '../schema/records.js'
import type { Store, StoreChange, StoreReader, Transaction } from '../store/store.js'
import { checkQuery, parseCursor } from './check-query.js'
import { checkSchema } from './check-schema.js'
import { checkPatch, dataToCreate } from './check-write.js'
import { columnOf } from './column-values.js'
import { removeDocumentsAndBackups } from './documents-and-backups.js'
import { type Caller, may, mayChange, ownerFieldOf, permissionsOf } from './permissions.js'

/** A schema, with the rules that a schema cannot state. */
export interface Collection {
  schema: CollectionSchema
  /** Throws for data that the columns allow but the collection does not. */
  check?(data: RecordData): void
  /** Removes a record together with what cannot stand without it. */
  remove?(tx: Transaction, record: DataRecord): Promise<void>
}

/** One column of one record. */
export interface FieldAddress {
  collection: string
  recordId: string
  fieldName: string
}

/** A record that the caller may read and change, inside the transaction that checked it. */
export interface OpenRecord {
  tx: Transaction
  record: DataRecord
  /** Writes the column that the record was opened for, with the checks of any update. */
  save(value: unknown): Promise<void>
}

/** The store as one user may see it. Routes, the feed and tools all go through here. */
export class Records {
  private readonly collections = new Map<string, Collection>()

  constructor(
    private readonly store: Store,
    collections: Collection[],
  ) {
    for (const collection of collections) {
      const { name } = collection.schema
      checkSchema(collection.schema)
      if (this.collections.has(name)) throw new TypeError(`There are two schemas called "${name}".`)
      this.collections.set(name, collection)
    }
  }

  /** The schemas of the collections in which the caller's role may do anything at all. */
  schemasFor(caller: Caller): CollectionSchema[] {
    const schemas = [...this.collections.values()].map(({ schema }) => schema)
    return schemas.filter((schema) => {
      const rights = permissionsOf(schema, caller)
      return rights.read || rights.create || rights.update || rights.delete
    })
  }

  /** The schema of a collection that the caller may read. */
  schemaOf(caller: Caller, name: string): CollectionSchema {
    return this.permitted(caller, 'read', name).schema
  }

  async list(caller: Caller, name: string, query: QueryOptions & { cursor?: string }): Promise<RecordPage> {
    const { schema } = this.permitted(caller, 'read', name)
    checkQuery(schema, query)
    const { orderBy, orderDir, cursor } = query
    let { where } = query
    if (permissionsOf(schema, caller).read === 'own') {
      const owner = ownerFieldOf(schema)
      if (where?.[owner] !== undefined && where[owner] !== caller.userId) return { records: [] }
      // The owner comes first, so that no filter can make the store walk more than the caller's own records.
      where = { [owner]: caller.userId, ...where }
    }
    const limit = Math.min(query.limit ?? MAX_PAGE_SIZE, MAX_PAGE_SIZE)
    const after = cursor === undefined ? undefined : parseCursor(cursor)
    const found = await this.store.list(name, { where, orderBy, orderDir, after, limit: limit + 1 })
    const records = found.slice(0, limit).map((record) => present(schema, record))
    const last = found.length > limit ? records.at(-1) : undefined
    return last ? { records, nextCursor: cursorAfter(last, orderBy) } : { records }
  }

  async get(caller: Caller, name: string, recordId: string): Promise<DataRecord> {
    const { schema } = this.permitted(caller, 'read', name)
    return present(schema, await find(this.store, caller, 'read', schema, recordId))
  }

  async create(caller: Caller, name: string, given: RecordData): Promise<DataRecord> {
    const { schema, check } = this.permitted(caller, 'create', name)
    const data = dataToCreate(schema, caller, given)
    check?.(data)
    return this.store.transaction((tx) => tx.insert(name, { recordId: newId(), data, createdBy: caller.userId }))
  }

  async update(caller: Caller, name: string, recordId: string, patch: RecordData): Promise<DataRecord> {
    const { schema, check } = this.permitted(caller, 'update', name)
    return this.store.transaction(async (tx) => {
      const before = await find(tx, caller, 'update', schema, recordId)
      checkPatch(schema, caller, before, patch)
      check?.(patch)
      const after = (await tx.update(name, recordId, patch)) ?? before
      // A role that may write a record but not read it gets back only what it wrote.
      return may(caller, 'read', schema, before) ? present(schema, after) : { ...after, createdBy: '', data: patch }
    })
  }

  /** Runs `work` in one transaction, if the caller may both read the record and change this column of it. */
  async edit<T>(
    caller: Caller,
    { collection, recordId, fieldName }: FieldAddress,
    work: (open: OpenRecord) => Promise<T>,
  ): Promise<T> {
    const { schema, check } = this.permitted(caller, 'update', collection)
    return this.store.transaction(async (tx) => {
      await find(tx, caller, 'read', schema, recordId)
      const record = await find(tx, caller, 'update', schema, recordId)
      if (!mayChange(caller, schema, columnOf(schema, fieldName))) {
        throw refusal('forbidden', `The role "${caller.role}" may not change "${fieldName}" in "${collection}".`)
      }
      async function save(value: unknown): Promise<void> {
        const patch = { [fieldName]: value }
        checkPatch(schema, caller, record, patch)
        check?.(patch)
        await tx.update(collection, recordId, patch)
      }
      return work({ tx, record, save })
    })
  }

  async remove(caller: Caller, name: string, recordId: string): Promise<void> {
    const { schema, remove } = this.permitted(caller, 'delete', name)
    await this.store.transaction(async (tx) => {
      const record = await find(tx, caller, 'delete', schema, recordId)
      await (remove ? remove(tx, record) : tx.remove(name, recordId))
      await removeDocumentsAndBackups(tx, name, recordId)
    })
  }

  /** Tells of each transaction's changes to records that the caller may read. Gives the function that ends it. */
  subscribe(caller: Caller, listener: (changes: RecordChange[]) => void): () => void {
    return this.store.subscribe((changes) => {
      const visible = changes.flatMap((change) => this.asSeenBy(caller, change) ?? [])
      if (visible.length > 0) listener(visible)
    })
  }

  private asSeenBy(caller: Caller, { collection, before, after }: StoreChange): RecordChange | undefined {
    const schema = this.collections.get(collection)?.schema
    if (!schema) return undefined
    if (after && may(caller, 'read', schema, after)) return { type: 'put', collection, record: present(schema, after) }
    if (before && may(caller, 'read', schema, before)) return { type: 'remove', collection, recordId: before.recordId }
    return undefined
  }

  private permitted(caller: Caller, action: 'read' | 'create' | 'update' | 'delete', name: string): Collection {
    const collection = this.collections.get(name)
    if (!collection) throw refusal('not_found', `There is no collection "${name.slice(0, 80)}".`)
    const access = permissionsOf(collection.schema, caller)[action]
    if (access === true || (access === 'own' && action !== 'create')) return collection
    throw refusal('forbidden', `The role "${caller.role}" may not ${action} records in "${name}".`)
  }
}

/** A record that the caller cannot read is refused exactly as one that does not exist. */
async function find(
  reader: StoreReader,
  caller: Caller,
  action: 'read' | 'update' | 'delete',
  schema: CollectionSchema,
  recordId: string,
): Promise<DataRecord> {
  const record = await reader.get(schema.name, recordId)
  if (record && may(caller, action, schema, record)) return record
  if (!record || !may(caller, 'read', schema, record))
    throw refusal('not_found', `There is no such record in "${schema.name}".`)
  throw refusal('forbidden', `The role "${caller.role}" may ${action} only its own records in "${schema.name}".`)
}

/** Only the schema's columns leave the server. Other stored fields, such as a dropped column's, are kept but not shown. */
function present({ columns }: CollectionSchema, record: DataRecord): DataRecord {
  const shown = Object.entries(record.data).filter(([field]) => columns.some((column) => column.name === field))
  return { ...record, data: Object.fromEntries(shown) }
}
