import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { OWN_FOLDER } from '../own-package.js'
import type { App } from './app.js'
import { stepsAfterChat, stepsAfterServer } from './next-steps.js'
import type { AppFile } from './write-files.js'

/** What one `turnwire add` brings to an app. */
export interface Item {
  files: AppFile[]
  packages: string[]
  devPackages: string[]
  steps: string[]
}

const SCHEMA = 'src/schemas/ai-chat-schema.ts'

/** By the name that follows `add`. */
export const ITEMS: ReadonlyMap<string, (app: App) => Item> = new Map([
  ['ai-chat', aiChat],
  ['server', server],
])

function aiChat(app: App): Item {
  return {
    files: ['src/components/ChatPanel.tsx', 'src/pages/assistant.tsx', SCHEMA].map(template),
    packages: ['turnwire', 'react', 'react-dom'],
    devPackages: [],
    steps: stepsAfterChat(app),
  }
}

function server(app: App): Item {
  const isNext = app.framework === 'next'
  return {
    files: [
      ...['src/ai/chat-routes.ts', 'src/ai/tools.ts', 'src/ai/development-sign-in.ts'].map(template),
      isNext ? routeHandler(app) : template('src/ai/server.ts'),
      // The routes import it. One that is there already is the app's, edits and all.
      ...(app.has(SCHEMA) ? [] : [template(SCHEMA)]),
    ],
    packages: ['turnwire', 'ai', '@ai-sdk/anthropic', 'zod', ...(isNext ? [] : ['@hono/node-server', 'hono'])],
    devPackages: ['@types/node', ...(isNext ? [] : ['tsx'])],
    steps: stepsAfterServer(app),
  }
}

function routeHandler({ routesAtRoot }: App): AppFile {
  const { path, text } = template('src/app/api/[...path]/route.ts')
  return routesAtRoot ? { path: path.replace('src/', ''), text: text.replace('../ai/', '../src/ai/') } : { path, text }
}

function template(path: string): AppFile {
  return { path, text: readFileSync(join(OWN_FOLDER, 'templates', path), 'utf8') }
}
