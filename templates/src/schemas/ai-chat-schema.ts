import { AI_CHATS_SCHEMA, AI_MESSAGES_SCHEMA, type CollectionSchema } from 'turnwire/server'

/**
 * The collections of the chat, for the server's `schemas` option. Each user sees only their own rows.
 *
 * A copy of either may add columns, and change who reads, updates and deletes. Add your app's collections to the list,
 * and the assistant's built-in tools can work on them, with the permissions of the user who asks.
 */
export const aiChatSchemas: CollectionSchema[] = [AI_CHATS_SCHEMA, AI_MESSAGES_SCHEMA]
