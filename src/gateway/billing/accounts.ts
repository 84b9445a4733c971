import { derivedId } from '../../schema/derived-id.js'
import { refusal } from '../../schema/errors.js'
import { newId } from '../../schema/ids.js'
import type { RecordData } from '../../schema/records.js'
import type { StoreReader, Transaction } from '../../store/store.js'
import type { ChargeLine } from './charge.js'
import { checkedText } from './check-line.js'

const ACCOUNTS = '_ledger_accounts'
export const ENTRIES = '_ledger_entries'

/** A user's credit is one record, so whoever has read it in a transaction is alone with it. */
export type Account = {
  balance: number
  reservations: { id: string; amount: number }[]
}

/** A credit or a charge, as a ledger remembers it. */
export interface LedgerEntry extends ChargeLine {
  kind: 'credit' | 'charge'
  /** The user's balance after it. */
  balance_microcredits: number
  /** An ISO time. */
  created_at: string
}

export type Posting = Omit<LedgerEntry, 'balance_microcredits' | 'created_at'>

export function accountIdOf(userId: string): Promise<string> {
  return derivedId(checkedText(userId, 'user_id'))
}

export async function getAccount(reader: StoreReader, accountId: string): Promise<Account | undefined> {
  return (await reader.get(ACCOUNTS, accountId))?.data as Account | undefined
}

export function reservedIn({ reservations }: Account): number {
  return reservations.reduce((sum, { amount }) => sum + amount, 0)
}

/** Gives the account, made with its starting credit if it is new. */
export async function openAccount(tx: Transaction, userId: string, starting: number): Promise<Account> {
  const accountId = await accountIdOf(userId)
  const found = await getAccount(tx, accountId)
  if (found) return found
  const account = { balance: starting, reservations: [] }
  await tx.insert(ACCOUNTS, { recordId: accountId, createdBy: '', data: account })
  if (starting > 0) {
    const posting = { kind: 'credit', user_id: userId, ref: 'starting credit', amount_microcredits: starting } as const
    // A new id, so that a server that loses the race for the account collides on that alone, and runs again.
    await insertEntry(tx, newId(), accountId, posting, starting)
  }
  return account
}

export async function updateAccount(tx: Transaction, accountId: string, patch: Partial<Account>): Promise<void> {
  await tx.update(ACCOUNTS, accountId, patch)
}

/** Enters a credit or a charge. If its `ref` has been entered before, gives that entry and changes nothing. */
export async function post(tx: Transaction, posting: Posting, starting: number): Promise<Posting | undefined> {
  const { kind, user_id, ref, amount_microcredits: amount } = posting
  const [accountId, entryId] = await Promise.all([accountIdOf(user_id), derivedId(kind, ref)])
  const account = await openAccount(tx, user_id, starting)
  const earlier = await tx.get(ENTRIES, entryId)
  if (earlier) return earlier.data.entry as Posting
  const balance = account.balance + (kind === 'credit' ? amount : -amount)
  if (!Number.isSafeInteger(balance))
    throw refusal(
      'invalid_request',
      `This ${kind} would take the balance beyond ±${Number.MAX_SAFE_INTEGER} microcredits.`,
    )
  await insertEntry(tx, entryId, accountId, posting, balance)
  await updateAccount(tx, accountId, { balance })
  return undefined
}

export async function dropReservation(tx: Transaction, userId: string, id: string): Promise<void> {
  const accountId = await accountIdOf(userId)
  const { reservations = [] } = (await getAccount(tx, accountId)) ?? {}
  const others = reservations.filter((reservation) => reservation.id !== id)
  if (others.length < reservations.length) await updateAccount(tx, accountId, { reservations: others })
}

async function insertEntry(tx: Transaction, id: string, accountId: string, posting: Posting, balance: number) {
  // Nested, because the store indexes every field at the top.
  const data: RecordData = { entry: { ...posting, balance_microcredits: balance } }
  await tx.insert(ENTRIES, { recordId: id, createdBy: accountId, data })
}
