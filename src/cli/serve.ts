import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { getRequestListener } from '@hono/node-server'
import { serveStatic } from '@hono/node-server/serve-static'
import { Hono } from 'hono'
import { assembleServer } from '../mock/server/assemble-server.js'
import { createMockServer } from '../mock/server/create-mock-server.js'
import { chooseStore } from './choose-store.js'
import { developmentSecret } from './development-secret.js'
import { listen } from './listen.js'
import type { LiveOptions } from './live-models.js'
import { refuseOutsider } from './local-only.js'

export interface ServeOptions {
  port?: number
  db: string
  /** Left out for the mock. */
  live?: LiveOptions
}

const PLAYGROUND = fileURLToPath(new URL('../playground', import.meta.url))
/** How long running turns get to finish at shutdown. */
const GRACE_MS = 2000
/** How long clients get to read the end of their streams at shutdown. */
const LAST_WORDS_MS = 200

/** Serves the API and the playground until the process is told to end. */
export async function serve({ port, db, live }: ServeOptions): Promise<void> {
  const { store, place } = await chooseStore(db)
  const offer = live ? (await import('./live-models.js')).liveModels(live, process.env) : undefined
  // This opens the database, so a bad one is reported here and not at the first request.
  const secret = await developmentSecret(store)
  const chat = offer ? assembleServer(offer, { store, secret }) : createMockServer({ store, secret })

  const app = new Hono()
    .on('ALL', ['/api/*', '/v1/ai/*'], (c) => refuseOutsider(c.req.raw) ?? chat.fetch(c.req.raw))
    .use(async (c, next) => {
      c.header('Cache-Control', 'no-cache')
      c.header('Content-Security-Policy', "frame-ancestors 'self'")
      await next()
    })
    .get(
      '*',
      serveStatic({ root: PLAYGROUND, rewriteRequestPath: (path) => path.replace(/^\/(wire|launcher)$/, '$&.html') }),
    )
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }))
  const url = `http://127.0.0.1:${await listen(server, port)}`

  async function shutDown(): Promise<void> {
    // Connections are accepted meanwhile, so that a turn in its last seconds can still be resumed or stopped.
    await chat.close({ graceMs: GRACE_MS })
    server.close()
    setTimeout(() => process.exit(0), LAST_WORDS_MS)
  }
  process.on('SIGINT', shutDown).on('SIGTERM', shutDown)
  // A server's first request starts its upkeep, which closes the turns that a crash left open.
  await chat.fetch(new Request(`${url}/api/health`))

  console.log(`turnwire is running at ${url}`)
  console.log(
    `  models   ${offer ? offer.models.map(({ id }) => id).join(', ') : 'a mock that needs no key (--live for real ones)'}`,
  )
  console.log(`  history  ${place}`)
}
