import type { TurnRequest } from '../../schema/api.js'
import { isReplaceable, MESSAGES, type MessageData, messageRowOf, TURNS } from '../../schema/chat.js'
import { type ChatError, refusal } from '../../schema/errors.js'
import { attachmentsOf } from '../../schema/files.js'
import type { Transaction } from '../../store/store.js'
import { skipApprovals } from '../approvals/skip-approvals.js'
import { getLease, type Lease, listLeases, refuseIfRunning } from '../durable/lease.js'
import { startLog } from '../durable/stored-log.js'
import { claimFiles } from '../files/index.js'
import { chatNotFound, getChat } from '../history.js'
import { findPair, messageNotFound } from '../pairs.js'
import { checkQueued } from '../queue/queue.js'
import type { Settings } from '../settings.js'
import { findQuestion } from './find-question.js'

type Wanted = Lease & Pick<TurnRequest, 'fileIds' | 'queued'>

/** May throw, given how many turns the user has running on all servers. */
export type RoomCheck = (running: number) => void

export function blankContent(): ChatError {
  return refusal('invalid_request', '"content": must not be blank.')
}

/** Takes the chat's lease for a turn and gives it, or gives the id of the turn which its `userMessageId` already has. */
export async function admitTurn(
  tx: Transaction,
  settings: Settings,
  wanted: Wanted,
  checkRoom: RoomCheck,
): Promise<Lease | string> {
  const { chatId, userId } = wanted
  // Reading the chat shuts out other admissions and commits in it.
  if (!(await getChat(tx, chatId, userId))) throw chatNotFound()
  const running = await getLease(tx, chatId)
  if (running?.userMessageId === wanted.userMessageId) return running.asstId

  const { stored } = await findQuestion(tx, wanted)
  if (stored?.answerId) return stored.answerId
  if (stored) throw refusal('conflict', 'This chat already has a message with this userMessageId.')
  await refuseIfRunning(tx, chatId)

  await checkQueued(tx, wanted)
  await checkReplaceable(tx, wanted)
  const { fileIds: _claimed, queued: _checked, ...lease } = { ...wanted, ...(await questionOf(tx, settings, wanted)) }
  // A fork leaves the last answer on its own branch, where it may go on waiting.
  if (wanted.forks === undefined) await skipApprovals(tx, chatId)
  await takeLease(tx, lease, checkRoom)
  return lease
}

export async function takeLease(tx: Transaction, lease: Lease, checkRoom: RoomCheck): Promise<void> {
  const { chatId, userId, asstId } = lease
  checkRoom((await listLeases(tx, { userId })).length)
  await tx.insert(TURNS, { recordId: chatId, createdBy: userId, data: lease })
  await startLog(tx, asstId, chatId, userId)
}

async function checkReplaceable(tx: Transaction, { chatId, replaces }: Lease): Promise<void> {
  if (replaces === undefined) return
  const [last] = await tx.list(MESSAGES, { where: { chatId }, orderDir: 'desc', limit: 1 })
  if (last?.recordId === replaces && isReplaceable(messageRowOf(last))) return
  throw refusal('conflict', "Only a chat's last answer can be replaced, if it is incomplete and called no tool.")
}

/** What is asked. A fork or a retry takes from the earlier question what the request leaves out. */
async function questionOf(
  tx: Transaction,
  settings: Settings,
  wanted: Wanted,
): Promise<Pick<Lease, 'content' | 'parts'>> {
  const { chatId, forks, replaces, fileIds } = wanted
  const pair = await findPair(tx, chatId, forks ?? replaces)
  if (forks !== undefined && !pair) throw messageNotFound()
  const earlier = pair?.question.data as MessageData | undefined
  const same = forks !== undefined && forks === pair?.answer?.recordId ? earlier : undefined
  const { content } = same ?? wanted
  const files = fileIds && !same ? await claimFiles(tx, settings.attachments, wanted) : attachmentsOf(earlier?.parts)
  if (files.length === 0 && !/\S/.test(content)) throw blankContent()
  return { content, parts: files.length > 0 ? files : undefined }
}
