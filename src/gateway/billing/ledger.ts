import { refusal } from '../../schema/errors.js'
import { newId } from '../../schema/ids.js'
import { positionOf } from '../../schema/matching.js'
import type { Store } from '../../store/store.js'
import {
  accountIdOf,
  dropReservation,
  ENTRIES,
  getAccount,
  type LedgerEntry,
  openAccount,
  post,
  reservedIn,
  updateAccount,
} from './accounts.js'
import type { Balance, Reservation } from './balance.js'
import type { ChargeDraft, ChargeLine } from './charge.js'
import { checkedLine, checkedText, wholeAmount } from './check-line.js'

export type { LedgerEntry }

const MAX_PAGE = 1000

/** Users' credit in whole microcredits, kept in a store that any number of processes may share. */
export class Ledger implements Balance {
  private readonly store: Store
  private readonly starting: number

  constructor(options: {
    store: Store
    /** What each user is given, once. @default 0 */
    starting_microcredits?: number
  }) {
    if (typeof options?.store?.transaction !== 'function')
      throw new TypeError('Ledger: "store" needs memoryStore() or sqliteStore(path).')
    this.store = options.store
    this.starting = wholeAmount(options.starting_microcredits ?? 0, 'starting_microcredits')
  }

  /** Adds credit, once per `ref`. Throws if the `ref` was used for another user or amount. */
  async credit(credit: ChargeDraft & { user_id: string }): Promise<void> {
    const line = checkedLine({ ...credit, ref: credit.ref ?? newId() })
    const earlier = await this.store.transaction((tx) => post(tx, { kind: 'credit', ...line }, this.starting))
    if (earlier && (earlier.user_id !== line.user_id || earlier.amount_microcredits !== line.amount_microcredits))
      throw refusal('conflict', 'This ref has been used to credit another user or amount.')
  }

  /** Takes credit, once per `ref`, and ends the `reservation`. What was used is charged even below a balance of 0. */
  async charge(line: ChargeLine, reservation?: Reservation): Promise<void> {
    const posting = { kind: 'charge', ...checkedLine(line) } as const
    await this.store.transaction(async (tx) => {
      await post(tx, posting, this.starting)
      if (reservation) await dropReservation(tx, reservation.user_id, reservation.id)
    })
  }

  /** Sets credit aside until `charge` or `release`, once per `id`. `false` if too little is available. */
  async reserve({ id, user_id, amount_microcredits, estimated }: Reservation): Promise<boolean> {
    const wanted = { id: checkedText(id, 'id'), amount: wholeAmount(amount_microcredits) }
    const accountId = await accountIdOf(user_id)
    return this.store.transaction(async (tx) => {
      const account = await openAccount(tx, user_id, this.starting)
      const { balance, reservations } = account
      if (reservations.some((reservation) => reservation.id === id)) return true
      const isCovered = balance - reservedIn(account) >= wanted.amount
      // Or the last of a user's credit could never be spent.
      const takesTheRest = estimated && balance > 0 && reservations.length === 0
      if (!isCovered && !takesTheRest) return false
      await updateAccount(tx, accountId, { reservations: [...reservations, wanted] })
      return true
    })
  }

  /** Ends a reservation with no charge. */
  async release({ id, user_id }: Pick<Reservation, 'id' | 'user_id'>): Promise<void> {
    await this.store.transaction((tx) => dropReservation(tx, user_id, id))
  }

  /** What a user has, how much of it running calls hold, and what is left for new ones. */
  async balance(
    user_id: string,
  ): Promise<{ balance_microcredits: number; reserved_microcredits: number; available_microcredits: number }> {
    const found = await getAccount(this.store, await accountIdOf(user_id))
    const account = found ?? { balance: this.starting, reservations: [] }
    const reserved = reservedIn(account)
    return {
      balance_microcredits: account.balance,
      reserved_microcredits: reserved,
      available_microcredits: Math.max(0, account.balance - reserved),
    }
  }

  /** A user's entries, newest first: `limit` of them (50 by default, at most 1,000). Pass `next_cursor` as `cursor`. */
  async history(
    user_id: string,
    { limit = 50, cursor }: { limit?: number; cursor?: string } = {},
  ): Promise<{ items: LedgerEntry[]; next_cursor?: string }> {
    if (!Number.isInteger(limit) || limit < 1 || limit > MAX_PAGE)
      throw refusal('invalid_request', `limit must be a whole number from 1 to ${MAX_PAGE}.`)
    const accountId = await accountIdOf(user_id)
    if (this.starting > 0 && !(await getAccount(this.store, accountId)))
      await this.store.transaction((tx) => openAccount(tx, user_id, this.starting))
    const last = cursor ? await this.store.get(ENTRIES, cursor) : undefined
    if (cursor && last?.createdBy !== accountId)
      throw refusal('invalid_request', "The cursor is not a next_cursor of this user's history.")
    const records = await this.store.list(ENTRIES, {
      where: { createdBy: accountId },
      orderDir: 'desc',
      limit: limit + 1,
      after: last ? positionOf(last) : undefined,
    })
    const page = records.slice(0, limit)
    return {
      items: page.map(({ data, createdAt }) => ({ ...(data.entry as LedgerEntry), created_at: createdAt })),
      ...(records.length > limit && { next_cursor: page.at(-1)?.recordId }),
    }
  }
}
