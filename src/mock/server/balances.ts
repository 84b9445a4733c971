import type { Balance } from '../../gateway/billing/balance.js'
import { Ledger } from '../../gateway/billing/ledger.js'
import type { CollectionSchema } from '../../schema/collections.js'
import { derivedId } from '../../schema/derived-id.js'
import { newId } from '../../schema/ids.js'
import type { Store } from '../../store/store.js'

const MICROCREDITS = 1_000_000

/** A copy of each user's balance that they may read, so that `useQuery` shows it live in every tab. */
export const BALANCES_SCHEMA: CollectionSchema = {
  name: 'turnwire-balances',
  columns: [{ name: 'credits', storage: 'number', interpretation: 'plain' }],
  permissions: { '*': { read: 'own', create: false, update: false, delete: false } },
}

/** The mock server's ledger, which copies each change to `BALANCES_SCHEMA`. Its own methods count in credits. */
export class Balances implements Balance {
  private readonly ledger: Ledger
  private setting: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly store: Store,
    startingCredits: number,
  ) {
    this.ledger = new Ledger({ store, starting_microcredits: Math.round(startingCredits * MICROCREDITS) })
  }

  readonly reserve: Ledger['reserve'] = (reservation) => this.ledger.reserve(reservation)
  readonly release: Ledger['release'] = (reservation) => this.ledger.release(reservation)
  readonly charge: Ledger['charge'] = async (line, reservation) => {
    const charged = await this.ledger.charge(line, reservation)
    await this.publish(line.user_id)
    return charged
  }

  /** Credits or charges the difference. One at a time, or a double click would do so twice. */
  set(userId: string, credits: number): Promise<number> {
    const done = this.setting.then(async () => {
      const change = Math.round((credits - (await this.creditsOf(userId))) * MICROCREDITS)
      const line = { user_id: userId, amount_microcredits: Math.abs(change), ref: newId(), note: 'Set by hand' }
      if (change !== 0) await (change > 0 ? this.ledger.credit(line) : this.ledger.charge(line))
      return this.publish(userId)
    })
    this.setting = done.catch(() => {})
    return done
  }

  /** Brings the copy up to date, and gives the balance. */
  async publish(userId: string): Promise<number> {
    const { name } = BALANCES_SCHEMA
    const recordId = await derivedId(userId)
    let copied: number | undefined
    // Of two charges, the earlier may write its copy last. So whoever has written looks again.
    for (;;) {
      const credits = await this.creditsOf(userId)
      if (credits === copied) return credits
      await this.store.transaction(async (tx) => {
        const copy = await tx.get(name, recordId)
        if (!copy) await tx.insert(name, { recordId, createdBy: userId, data: { credits } })
        else if (copy.data.credits !== credits) await tx.update(name, recordId, { credits })
      })
      copied = credits
    }
  }

  private async creditsOf(userId: string): Promise<number> {
    return (await this.ledger.balance(userId)).balance_microcredits / MICROCREDITS
  }
}
