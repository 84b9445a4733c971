#!/usr/bin/env node
import { messageOf } from '../schema/errors.js'
import type { LiveOptions } from './live-models.js'
import { ownVersion } from './own-package.js'
import { readArguments } from './read-arguments.js'
import { USAGE } from './usage.js'

async function main(): Promise<void> {
  const { command, words, flags } = readArguments(process.argv.slice(2))
  if (flags.version) return console.log(ownVersion())
  if (flags.help || !command) return console.log(USAGE[command ?? 'turnwire'])
  if (command === 'add') {
    const { add } = await import('./add/add.js')
    return add({ names: words, force: flags.force ?? false, dryRun: flags['dry-run'] ?? false })
  }
  if (words.length > 0) throw new Error(`serve takes only flags, not "${words.join(' ')}". See turnwire serve --help.`)
  const { port, db = '.turnwire/chat.db', live = false } = flags
  const options = { port: portOf(port), db, live: liveOf(live, flags['base-url'], flags.model) }
  const { serve } = await import('./serve.js')
  await serve(options)
}

function liveOf(live: boolean, baseUrl: string | undefined, models: string[] | undefined): LiveOptions | undefined {
  if (baseUrl === undefined && models === undefined) return live ? {} : undefined
  if (live && baseUrl && models?.every(Boolean)) return { server: { baseUrl, models } }
  throw new Error('Use these together: --live --base-url URL --model ID.')
}

function portOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text)
  throw new Error(`--port needs a number from 0 to 65535, not "${text}".`)
}

main().catch((error: unknown) => {
  console.error(`turnwire: ${messageOf(error)}`)
  process.exit(1)
})
