import { derivedId } from '../../schema/derived-id.js'
import type { StoreReader, Transaction } from '../../store/store.js'
import type { ProviderContext } from '../provider/context.js'

const COSTS = '_billing_costs'

export function costIdOf({ variant, action }: ProviderContext): Promise<string> {
  return derivedId(variant.id, action === 'video' || action === 'image_create' ? action : 'text')
}

/** About the most that a model's recent calls have cost. */
export async function recentCost(reader: StoreReader, costId: string): Promise<number | undefined> {
  return (await reader.get(COSTS, costId))?.data.amount as number | undefined
}

/** Follows a dearer call at once, and much cheaper ones slowly. Most calls therefore write nothing. */
export async function learnCost(tx: Transaction, costId: string, amount: number): Promise<void> {
  const known = await recentCost(tx, costId)
  if (known === undefined) await tx.insert(COSTS, { recordId: costId, createdBy: '', data: { amount } })
  else if (amount > known) await tx.update(COSTS, costId, { amount })
  else if (amount < known / 2) await tx.update(COSTS, costId, { amount: Math.floor(known * 0.9) })
}
