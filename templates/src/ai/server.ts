// Runs the chat routes as a server of their own: npx tsx src/ai/server.ts
import { existsSync } from 'node:fs'
import { serve } from '@hono/node-server'
import { chatRoutes, closeChatRoutes } from './chat-routes'

for (const file of ['.env.local', '.env']) if (existsSync(file)) process.loadEnvFile(file)

const port = Number(process.env.PORT || 4100)
// The development sign-in must not be reached from another machine, so HOST counts only with a secret.
const hostname = (process.env.JWT_SECRET && process.env.HOST) || '127.0.0.1'

function fail({ code, message }: NodeJS.ErrnoException): never {
  console.error(code === 'EADDRINUSE' ? `Port ${port} is in use. Set PORT to another.` : message)
  process.exit(1)
}

try {
  serve({ fetch: chatRoutes().fetch, hostname, port }, (address) => {
    console.log(`The chat server is running at http://${hostname}:${address.port}`)
  }).on('error', fail)
} catch (error) {
  fail(error as Error)
}

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => closeChatRoutes().then(() => process.exit(0)))
