import type { TurnRequest } from '../../schema/api.js'
import { MESSAGES } from '../../schema/chat.js'
import { newId } from '../../schema/ids.js'
import type { StoreReader } from '../../store/store.js'
import { getShelved } from '../branches/shelf.js'
import { getLogHead } from '../durable/stored-log.js'
import { findPartner } from '../pairs.js'

/**
 * The stored question of a `userMessageId` in any branch of a chat, and an id under which it can be stored. Clients choose these
 * ids, so one may be in use elsewhere. The question then goes under an id derived from it: a refusal would tell the
 * caller that the other row exists.
 */
export async function findQuestion(
  reader: StoreReader,
  { chatId, userMessageId }: Pick<TurnRequest, 'chatId' | 'userMessageId'>,
): Promise<{ stored?: { answerId?: string }; freeId: string }> {
  let freeId: string | undefined
  for (const id of [userMessageId, `${chatId}:${userMessageId}`]) {
    const row = await reader.get(MESSAGES, id)
    if (row?.data.chatId === chatId && row.data.role === 'user')
      return { stored: { answerId: (await findPartner(reader, row))?.recordId }, freeId: newId() }
    const shelved = row ? undefined : await getShelved(reader, id)
    if (shelved?.chatId === chatId && shelved.message.role === 'user') return { stored: shelved, freeId: newId() }
    // A running turn has no row yet, but its id is spoken for.
    if (!row && !shelved && !(await getLogHead(reader, id))) freeId ??= id
  }
  return { freeId: freeId ?? newId() }
}
