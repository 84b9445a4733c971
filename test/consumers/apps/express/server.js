import { getRequestListener } from '@hono/node-server'
import compression from 'compression'
import express from 'express'
import { mockModel } from 'turnwire/mock'
import { createChatServer } from 'turnwire/server'
import { sqliteStore } from 'turnwire/sqlite'

let release
const released = new Promise((resolve) => (release = resolve))
const chat = createChatServer({
  store: sqliteStore('chat.db'),
  auth: () => ({ userId: 'ada' }),
  models: { mock: mockModel({ pace: { chunkSize: 10 }, replies: [['Before', { stall: released }, 'After']] }) },
})

const app = express()
app.use(compression({ threshold: 0 }))
if (process.argv.includes('--plain-parser')) app.use(express.json())
app.use(express.json({ limit: '1mb', verify: (request, _response, rawBody) => Object.assign(request, { rawBody }) }))
app.post('/release', (request, response) => {
  release()
  response.json(request.body)
})
app.all('/api/*path', getRequestListener(chat.fetch, { overrideGlobalObjects: false }))

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`))
