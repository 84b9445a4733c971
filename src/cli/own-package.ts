import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The folder of the running copy of turnwire. */
export const OWN_FOLDER = resolve(fileURLToPath(new URL('../..', import.meta.url)))

/** The version of the running copy. */
export function ownVersion(): string {
  return JSON.parse(readFileSync(join(OWN_FOLDER, 'package.json'), 'utf8')).version
}
