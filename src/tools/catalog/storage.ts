import { derivedId } from '../../schema/derived-id.js'
import { refusal } from '../../schema/errors.js'
import { MAX_KEY_LENGTH } from '../../schema/limits.js'
import type { DataRecord } from '../../schema/records.js'
import type { StoreReader } from '../../store/store.js'
import { defineTool, type ToolDefinition } from '../define-tool.js'

const STORAGE = '_storage'
const MAX_KEYS = 200
/** Of its JSON, so that whatever was written can be read back within the default cap on results. */
const MAX_VALUE_BYTES = 20_000

/** The value is nested, because the store indexes every text at the top. */
type Entry = { key: string; payload: { value: string } }

const key = { type: 'string', description: `1 to ${MAX_KEY_LENGTH} characters`, required: true } as const

const list = defineTool({
  name: 'storage.list',
  description: "List the keys in the user's private storage, which lasts across chats.",
  readOnly: true,
  params: { prefix: { type: 'string', description: 'Only keys that start with this' } },
  async run({ prefix = '' }, { caller, store }) {
    const keys = (await entriesOf(store, caller.userId)).map(({ data }) => (data as Entry).key)
    return { keys: keys.filter((each) => each.startsWith(prefix)).sort() }
  },
})

const read = defineTool({
  name: 'storage.read',
  description: "Read a value from the user's private storage.",
  readOnly: true,
  params: { key },
  async run({ key }, { caller, store }) {
    const entry = await findEntry(store, caller.userId, key)
    if (!entry) throw refusal('not_found', 'Nothing is stored under that key.')
    return { key, value: (entry.data as Entry).payload.value }
  },
})

const write = defineTool({
  name: 'storage.write',
  description: "Save a value in the user's private storage, in place of any under that key.",
  readOnly: false,
  params: { key, value: { type: 'string', description: `Text of up to ${MAX_VALUE_BYTES} bytes`, required: true } },
  async run({ key, value }, { caller: { userId }, store }) {
    if (new TextEncoder().encode(JSON.stringify(value)).length - '""'.length > MAX_VALUE_BYTES) {
      throw refusal('content_too_long', `"value" is over ${MAX_VALUE_BYTES} bytes.`)
    }
    const data: Entry = { key, payload: { value } }
    await store.transaction(async (tx) => {
      const entry = await findEntry(tx, userId, key)
      if (entry) return tx.update(STORAGE, entry.recordId, data)
      if ((await entriesOf(tx, userId)).length >= MAX_KEYS) {
        throw refusal('conflict', `The storage is full, with ${MAX_KEYS} keys. Delete one first.`)
      }
      return tx.insert(STORAGE, { recordId: await derivedId(userId, key), data, createdBy: userId })
    })
    return { key }
  },
})

const remove = defineTool({
  name: 'storage.delete',
  description: "Delete a key from the user's private storage.",
  readOnly: false,
  params: { key },
  run: ({ key }, { caller, store }) =>
    store.transaction(async (tx) => {
      const entry = await findEntry(tx, caller.userId, key)
      return { key, deleted: entry !== undefined && (await tx.remove(STORAGE, entry.recordId)) }
    }),
})

export const STORAGE_TOOLS: ToolDefinition[] = [list, read, write, remove]

function entriesOf(reader: StoreReader, userId: string): Promise<DataRecord[]> {
  return reader.list(STORAGE, { where: { createdBy: userId } })
}

async function findEntry(reader: StoreReader, userId: string, key: string): Promise<DataRecord | undefined> {
  if (key === '' || key.length > MAX_KEY_LENGTH) {
    throw refusal('invalid_request', `"key" must have 1 to ${MAX_KEY_LENGTH} characters.`)
  }
  return (await reader.get(STORAGE, await derivedId(userId, key))) ?? undefined
}
