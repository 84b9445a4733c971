import { derivedId } from '../schema/derived-id.js'
import type { DataRecord } from '../schema/records.js'
import type { Store, StoreReader } from '../store/store.js'

/** All that one user may learn of another. */
export type PublicUser = { userId: string; name?: string }

const USERS = '_users'
const USERS_REMEMBERED = 10_000
const MAX_NAME_LENGTH = 200

/** Everyone who has made a signed-in request. Accounts live with the app's sign-in: this is all the server knows. */
export class UserDirectory {
  /** Least recently seen first. */
  private readonly noted = new Map<string, { name: string | undefined; saved: Promise<void> }>()

  constructor(private readonly store: Store) {}

  /** Touches the store only for a user or a name that is new to this process. No name leaves the known one. */
  note(userId: string, name: string | undefined): Promise<void> {
    const known = this.noted.get(userId)
    const isCurrent = known && (name === undefined || name === known.name)
    const entry = isCurrent ? known : { name, saved: this.save(userId, name) }
    this.noted.delete(userId)
    this.noted.set(userId, entry)
    const [oldest] = this.noted.keys()
    if (oldest !== undefined && this.noted.size > USERS_REMEMBERED) this.noted.delete(oldest)
    return entry.saved
  }

  async get(userId: string): Promise<PublicUser> {
    const record = await findUser(this.store, userId)
    return record ? publicFieldsOf(record) : { userId }
  }

  async list(limit: number): Promise<PublicUser[]> {
    return (await this.store.list(USERS, { limit })).map(publicFieldsOf)
  }

  private async save(userId: string, fullName: string | undefined): Promise<void> {
    const name = fullName && Array.from(fullName).slice(0, MAX_NAME_LENGTH).join('')
    try {
      const stored = await findUser(this.store, userId)
      if (stored && (name === undefined || name === stored.data.name)) return
      await this.store.transaction(async (tx) => {
        const record = await findUser(tx, userId)
        if (!record) await tx.insert(USERS, { recordId: await derivedId(userId), data: { name }, createdBy: userId })
        else if (name !== undefined) await tx.update(USERS, record.recordId, { name })
      })
    } catch (error) {
      this.noted.delete(userId)
      throw error
    }
  }
}

async function findUser(reader: StoreReader, userId: string): Promise<DataRecord | null> {
  return reader.get(USERS, await derivedId(userId))
}

function publicFieldsOf({ createdBy: userId, data: { name } }: DataRecord): PublicUser {
  return typeof name === 'string' ? { userId, name } : { userId }
}
