import { derivedId } from '../../schema/derived-id.js'
import type { StoreReader, Transaction } from '../../store/store.js'
import type { Reservation } from './balance.js'
import type { ChargeLine } from './charge.js'

export const TABS = '_billing_tabs'
const REFS = '_billing_refs'

/** The `until` of a tab that a job keeps. */
export const FOREVER = Number.MAX_SAFE_INTEGER

/** What is still owed to the balance for one call. It is removed when the balance has been told. */
export type StoredTab = {
  /** The process that runs the call or tells the balance. Empty if none does. */
  owner: string
  /** After this time any process may take it over. */
  until: number
  reservation?: Reservation
  /** What to charge if the process dies. */
  noted?: ChargeLine
  ending?: Ending
  /** How to improve later reservations: where to keep the cost, unless it is the `price` that was quoted. */
  learning?: { costId: string; price?: number }
  /** How often the balance has thrown. */
  failures?: number
}

export interface Ending {
  line?: ChargeLine
  /** Set if the call ran to its end. */
  cost?: number
  /** For the case that the tab is gone, because its process was taken for dead while it made the reservation. */
  reservation?: Reservation
}

export async function getTab(reader: StoreReader, id: string): Promise<StoredTab | undefined> {
  return (await reader.get(TABS, id))?.data as StoredTab | undefined
}

export async function insertTab(tx: Transaction, id: string, tab: StoredTab): Promise<void> {
  await tx.insert(TABS, { recordId: id, createdBy: '', data: tab })
}

export async function updateTab(tx: Transaction, id: string, patch: Partial<StoredTab>): Promise<void> {
  await tx.update(TABS, id, patch)
}

/** Decides what a call is charged, unless that has been decided. Its line is dropped if the `ref` has been charged. */
export async function endTab(
  tx: Transaction,
  id: string,
  { line, cost, reservation }: Ending,
  lease: Pick<StoredTab, 'owner' | 'until'>,
): Promise<void> {
  // The call's id is claimed too: a process that was taken for dead may come back with another `ref`.
  const isNew = line && (await claimRef(tx, id)) && (line.ref === id || (await claimRef(tx, line.ref)))
  const tab = await getTab(tx, id)
  const ending = { line: isNew ? line : undefined, cost }
  if (!tab) {
    if (isNew || reservation) await insertTab(tx, id, { ...lease, ending, reservation })
  } else if (isNew || !tab.ending) await updateTab(tx, id, { ...lease, ending, noted: undefined })
}

async function claimRef(tx: Transaction, ref: string): Promise<boolean> {
  const recordId = await derivedId(ref)
  if (await tx.get(REFS, recordId)) return false
  await tx.insert(REFS, { recordId, createdBy: '', data: {} })
  return true
}
