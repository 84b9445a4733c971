import type { RunningTurn } from '../../schema/api.js'
import { TURNS } from '../../schema/chat.js'
import type { CollectionSchema } from '../../schema/collections.js'
import { refusal } from '../../schema/errors.js'
import type { StoreReader } from '../../store/store.js'

/**
 * A chat's running turn, stored under the chat's id, so there can be only one. It holds the question until the commit,
 * which removes it. Whoever finds it gone, or another turn's, has lost the right to commit.
 */
export type Lease = RunningTurn & {
  chatId: string
  userId: string
  modelId: string
  /** The server that runs it. */
  owner: string
  /** Set by a stop that reached another server. */
  stopRequested?: boolean
}

/** Who is about to take a lease. */
export type Runner = Pick<Lease, 'userId' | 'asstId' | 'owner'>

/** Users may read their leases: that is how another tab learns of a turn. */
export const TURNS_SCHEMA: CollectionSchema = {
  name: TURNS,
  ownerField: 'userId',
  columns: ['chatId', 'userId', 'asstId', 'userMessageId', 'content', 'parts', 'replaces', 'forks', 'continues'].map(
    (name) => ({ name, storage: 'text', interpretation: name === 'parts' ? 'json' : 'plain' }),
  ),
  permissions: { '*': { read: 'own', create: false, update: false, delete: false } },
}

export async function getLease(reader: StoreReader, chatId: string): Promise<Lease | undefined> {
  return (await reader.get(TURNS, chatId))?.data as Lease | undefined
}

/** What a client is told of a lease. */
export function runningTurnOf({
  asstId,
  userMessageId,
  content,
  parts,
  replaces,
  forks,
  continues,
}: Lease): RunningTurn {
  return { asstId, userMessageId, content, parts, replaces, forks, continues }
}

export async function refuseIfRunning(reader: StoreReader, chatId: string): Promise<void> {
  const lease = await getLease(reader, chatId)
  if (lease) throw refusal('turn_in_progress', 'This chat is still answering another message.', runningTurnOf(lease))
}

export async function listLeases(
  reader: StoreReader,
  where: Pick<Lease, 'owner'> | Pick<Lease, 'userId'>,
): Promise<Lease[]> {
  return (await reader.list(TURNS, { where })).map((record) => record.data as Lease)
}
