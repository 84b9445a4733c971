import type { CollectionSchema } from '../../schema/collections.js'

/** The mock server's sample collection: each user's own to-do list. */
export const TASKS_SCHEMA: CollectionSchema = {
  name: 'tasks',
  ownerField: 'userId',
  columns: [
    { name: 'title', storage: 'text', interpretation: 'plain', required: true },
    { name: 'done', storage: 'number', interpretation: 'boolean', default: false },
    { name: 'userId', storage: 'text', interpretation: 'plain', userBound: true },
  ],
  permissions: { '*': { read: 'own', create: true, update: 'own', delete: 'own' } },
}
