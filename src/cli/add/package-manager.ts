import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { peekManifest } from './manifest.js'

/** npm is last: its lock file is the likeliest to be a stray one. */
const MANAGERS = [
  { name: 'pnpm', add: 'add', exec: 'pnpm exec', marks: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'] },
  { name: 'yarn', add: 'add', exec: 'yarn', marks: ['yarn.lock'] },
  { name: 'bun', add: 'add', exec: 'bunx', marks: ['bun.lock', 'bun.lockb'] },
  { name: 'npm', add: 'install', exec: 'npx', marks: ['package-lock.json', 'npm-shrinkwrap.json'] },
] as const
const NPM = MANAGERS[3]

export type PackageManager = (typeof MANAGERS)[number]

/** By the `packageManager` field or the lock file, of the app or else of its workspace; then by what runs us. */
export function detectPackageManager(app: string, userAgent = ''): PackageManager {
  for (const folder of [app, ...workspacesAbove(app)]) {
    const found =
      named(peekManifest(folder).packageManager) ??
      MANAGERS.find(({ marks }) => marks.some((file) => existsSync(join(folder, file))))
    if (found) return found
  }
  return named(userAgent) ?? NPM
}

function named(nameAndVersion = ''): PackageManager | undefined {
  return MANAGERS.find(({ name }) => name === nameAndVersion.split(/[@/]/)[0])
}

function workspacesAbove(folder: string): string[] {
  const parent = dirname(folder)
  if (parent === folder) return []
  const isWorkspace = isPnpmWorkspace(parent) || peekManifest(parent).workspaces !== undefined
  return [...(isWorkspace ? [parent] : []), ...workspacesAbove(parent)]
}

function isPnpmWorkspace(folder: string): boolean {
  return existsSync(join(folder, 'pnpm-workspace.yaml'))
}

/** The words of the command that adds `packages` to the app. */
export function installCommand({ name, add }: PackageManager, app: string, packages: string[], dev: boolean): string[] {
  const atRoot = name === 'pnpm' && isPnpmWorkspace(app)
  return [name, add, ...(atRoot ? ['-w'] : []), ...(dev ? ['-D'] : []), ...packages]
}

/** A command as it would be typed. */
export function typed(command: string[]): string {
  return command.map((word) => (/^[\w@/:.-]+$/.test(word) ? word : `"${word}"`)).join(' ')
}

/** Runs a command in the user's terminal. Gives what went wrong, if anything did. */
export function run(command: string[], cwd: string): string | undefined {
  const [name = '', ...args] = command
  const options = { cwd, stdio: 'inherit' } as const
  // On Windows, package managers are scripts that only a shell starts.
  const { error, status, signal } =
    process.platform === 'win32'
      ? spawnSync(typed(command), { ...options, shell: true })
      : spawnSync(name, args, options)
  if (error) return `${name} could not be started`
  return status === 0 ? undefined : `${name} ended with ${signal ?? `code ${status}`}`
}
