import { ALLOWED_TOOLS, type AllowedToolData } from '../../schema/chat.js'
import type { CollectionSchema } from '../../schema/collections.js'
import { derivedId } from '../../schema/derived-id.js'
import type { StoreReader, Transaction } from '../../store/store.js'

/** Users may read and revoke what they have allowed. Only a decision adds to it, so no tool can allow itself. */
export const ALLOWED_TOOLS_SCHEMA: CollectionSchema = {
  name: ALLOWED_TOOLS,
  ownerField: 'userId',
  columns: ['userId', 'toolName'].map((name) => ({ name, storage: 'text', interpretation: 'plain' })),
  permissions: { '*': { read: 'own', create: false, update: false, delete: 'own' } },
}

export async function isAllowed(reader: StoreReader, { userId, toolName }: AllowedToolData): Promise<boolean> {
  return (await reader.get(ALLOWED_TOOLS, await derivedId(userId, toolName))) !== null
}

export async function allowTool(tx: Transaction, data: AllowedToolData): Promise<void> {
  if (await isAllowed(tx, data)) return
  const recordId = await derivedId(data.userId, data.toolName)
  await tx.insert(ALLOWED_TOOLS, { recordId, createdBy: data.userId, data })
}
