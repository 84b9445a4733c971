import type { EventSource } from '../../http/event-stream.js'
import { MESSAGES, type MessageData, TURNS } from '../../schema/chat.js'
import { refusal } from '../../schema/errors.js'
import { sleep } from '../../schema/timers.js'
import { getShelved } from '../branches/shelf.js'
import { getLease } from '../durable/lease.js'
import { LOG_EXPIRED, type LogReaders } from '../durable/log-readers.js'
import { getLogHead } from '../durable/stored-log.js'
import type { Settings } from '../settings.js'
import { replayRow } from './replay-row.js'
import type { LogRange } from './turn-log.js'

/** A turn as routes see it, running or over, here or elsewhere. */
export interface TurnHandle {
  asstId: string
  read(range: LogRange): Promise<EventSource>
  /** Resolves when what there was has been stored. */
  stop(): Promise<void>
}

const CHECK_EVERY_MS = 50

/** A turn that this process does not run: by its log, or once that is gone, by its row. */
export async function findStoredTurn(
  settings: Settings,
  readers: LogReaders,
  userId: string,
  asstId: string,
): Promise<TurnHandle> {
  const head = await getLogHead(settings.store, asstId)
  if (head?.userId === userId) {
    const stop = async (): Promise<void> => (head.ended ? undefined : stopElsewhere(settings, head.chatId, asstId))
    return { asstId, read: (range) => readers.open(asstId, range), stop }
  }
  const row = (await settings.store.get(MESSAGES, asstId))?.data ?? (await getShelved(settings.store, asstId))?.message
  if (row?.userId !== userId || row.role !== 'assistant') throw refusal('not_found', 'There is no such turn.')
  return {
    asstId,
    async read(range) {
      if (range.after > 0) throw refusal('turn_log_expired', LOG_EXPIRED)
      return replayRow(asstId, row as MessageData).read(range)
    },
    stop: async () => {},
  }
}

/** Marks the lease, and waits for its owner to act; or, if that is dead, for its lease to run out. */
async function stopElsewhere({ store, limits }: Settings, chatId: string, asstId: string): Promise<void> {
  await store.transaction(async (tx) => {
    if ((await getLease(tx, chatId))?.asstId === asstId) await tx.update(TURNS, chatId, { stopRequested: true })
  })
  const deadline = Date.now() + limits.leaseMs * 2
  while ((await getLease(store, chatId))?.asstId === asstId && Date.now() < deadline) {
    await sleep(CHECK_EVERY_MS)
  }
}
