import type { Collection } from '../records/records.js'
import { AI_CHATS_SCHEMA, AI_MESSAGES_SCHEMA, CHATS, MESSAGES } from '../schema/chat.js'
import type { CollectionSchema } from '../schema/collections.js'
import { refusal } from '../schema/errors.js'
import { MAX_KEY_LENGTH } from '../schema/limits.js'
import type { RecordData } from '../schema/records.js'
import { ALLOWED_TOOLS_SCHEMA } from './approvals/allowed-tools.js'
import { TURNS_SCHEMA } from './durable/lease.js'
import { removeChat } from './history.js'
import { deletePair } from './pairs.js'
import { QUEUE_SCHEMA } from './queue/queue.js'
import { checkTitle } from './title.js'

/** For clients alone. A model is not to read a message that is still queued, or change what its user has allowed. */
export const CLIENT_COLLECTIONS: Collection[] = [TURNS_SCHEMA, QUEUE_SCHEMA, ALLOWED_TOOLS_SCHEMA].map((schema) => ({
  schema,
}))

/** The app's collections, and those of chats and messages. */
export function collectionsOf(schemas: readonly CollectionSchema[]): Collection[] {
  const guarded = (ours: CollectionSchema): CollectionSchema =>
    guardHistory(
      ours,
      schemas.find(({ name }) => name === ours.name),
    )
  return [
    {
      schema: guarded(AI_CHATS_SCHEMA),
      check: checkChat,
      remove: (tx, chat) => removeChat(tx, chat.recordId),
    },
    { schema: guarded(AI_MESSAGES_SCHEMA), remove: deletePair },
    ...schemas.filter(({ name }) => name !== CHATS && name !== MESSAGES).map((schema) => ({ schema })),
  ]
}

function checkChat({ title, model }: RecordData): void {
  if (title !== undefined) checkTitle(title)
  if (String(model).length > MAX_KEY_LENGTH)
    throw refusal('invalid_request', `"model" is over ${MAX_KEY_LENGTH} characters.`)
}

/**
 * An app's copy of a chat schema may add columns and change who reads, updates and deletes. Whatever it says, nobody
 * creates rows, or writes what the model reads as history.
 */
function guardHistory(ours: CollectionSchema, theirs: CollectionSchema = ours): CollectionSchema {
  const added = theirs.columns.filter(({ name }) => !ours.columns.some((column) => column.name === name))
  const writable = [...(ours.permissions['*']?.writableFields ?? []), ...added.map(({ name }) => name)]
  const permissions = Object.entries(theirs.permissions).map(([role, rights]) => {
    const writableFields = writable.filter((field) => rights.writableFields?.includes(field) ?? true)
    return [role, { ...rights, create: false, writableFields }]
  })
  return { ...ours, columns: [...ours.columns, ...added], permissions: Object.fromEntries(permissions) }
}
