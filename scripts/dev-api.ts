import { fileURLToPath } from 'node:url'
import { getRequestListener } from '@hono/node-server'
import type { Plugin } from 'vite'
import type { MockServer } from '../src/mock/index.js'

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url))

/** Gives Vite's dev server the mock API, from source. An edit to the server's code replaces it at the next request. */
export function devApi(): Plugin {
  return {
    name: 'turnwire-dev-api',
    apply: (_config, { command, mode }) => command === 'serve' && mode !== 'test',
    configureServer(vite) {
      const load = (path: string): ReturnType<typeof vite.ssrLoadModule> => vite.ssrLoadModule(fromRoot(path))
      let current: { create: unknown; server: MockServer } | undefined

      async function answer(request: Request): Promise<Response> {
        const [{ createMockServer }, { sqliteStore }, { refuseOutsider }] = await Promise.all([
          load('src/mock/server/create-mock-server.ts'),
          load('src/store/sqlite.ts'),
          load('src/cli/local-only.ts'),
        ])
        if (!current || current.create !== createMockServer) {
          void current?.server.close()
          current = {
            create: createMockServer,
            server: createMockServer({ store: sqliteStore(fromRoot('.turnwire/chat.db')) }),
          }
        }
        return refuseOutsider(request) ?? current.server.fetch(request)
      }

      const listener = getRequestListener(answer, { overrideGlobalObjects: false })
      vite.middlewares.use((request, response, next) =>
        /^\/(api|v1\/ai)\//.test(request.url ?? '') ? listener(request, response) : next(),
      )
    },
  }
}
