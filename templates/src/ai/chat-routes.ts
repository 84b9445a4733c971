/// <reference types="node" />
import { anthropic } from '@ai-sdk/anthropic'
import { mockModel } from 'turnwire/mock'
import { type ChatServer, type ChatServerOptions, createChatServer } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'
import { aiChatSchemas } from '../schemas/ai-chat-schema'
import { withDevelopmentSignIn } from './development-sign-in'
import { chooseTools } from './tools'

let chat: ChatServer | undefined

/** The chat server: hand its `fetch` the requests for `/api/…`. It starts on first use, so a build needs no secret. */
export function chatRoutes(): ChatServer {
  chat ??= start()
  return chat
}

/** Gives running answers two seconds to finish, stores the rest as interrupted, and closes the database. */
export async function closeChatRoutes(): Promise<void> {
  const closing = chat
  chat = undefined
  await closing?.close({ graceMs: 2000 })
}

function start(): ChatServer {
  const { ANTHROPIC_API_KEY: key, JWT_SECRET: secret } = process.env
  if (!key) console.warn('MOCK MODEL: the answers are scripted until ANTHROPIC_API_KEY is set.')

  const options: Omit<ChatServerOptions, 'auth'> = {
    store: sqliteStore('.turnwire/chat.db'),
    // Any model of the AI SDK will do. With several, the user gets a picker.
    models: key ? { 'claude-sonnet-4-6': anthropic('claude-sonnet-4-6') } : { mock: mockModel() },
    schemas: aiChatSchemas,
    tools: chooseTools,
  }

  // Your `POST /api/auth/token` answers `{token}`: an HS256 JWT, signed with this secret, whose `sub` is the user.
  // `auth` also takes `{jwksUrl}`, or a function that reads your session from the request.
  return secret ? createChatServer({ ...options, auth: { secret } }) : withDevelopmentSignIn(options)
}
